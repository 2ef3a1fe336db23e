import { defineFormat, singleFile } from './format.js';

export const xhtml = defineFormat({
  name: 'xhtml',
  ...singleFile('.xhtml'),
  render: async (job, path) => (await import('./xhtml/render.js')).render(job, path),
});
