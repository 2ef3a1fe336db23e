import { defineFormat, singleFile } from './format.js';

export const ps = defineFormat({
  name: 'ps',
  backend: 'latex',
  ...singleFile('.ps'),
  render: async (job, path) => (await import('./tex/compile.js')).renderPostScript(job, path),
});
