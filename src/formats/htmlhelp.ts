import { defineFormat, fileWithFolder } from './format.js';

const project = fileWithFolder('.hhp', (name) => name.replace(/hhp$/, 'htmlhelp'));

/** As with a2x, the contents and the index lie beside the project file, and the pages in a folder. */
export const htmlhelp = defineFormat({
  name: 'htmlhelp',
  ...project,
  owns: (manual, path) =>
    project.owns(manual, path) || project.owns(manual, path.replace(/\.hh[ck]$/, '.hhp')),
  render: async (job, path) => (await import('./htmlhelp/render.js')).render(job, path),
});
