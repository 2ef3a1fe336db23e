import { defineFormat, singleFile } from './format.js';

export const html = defineFormat({
  name: 'html',
  ...singleFile('.html'),
  render: async (job, path) => (await import('./html/render.js')).render(job, path),
});
