import { defineFormat, singleFile } from './format.js';

export const text = defineFormat({
  name: 'text',
  backend: 'text',
  ...singleFile('.text'),
  render: async (job, path) => (await import('./text/render.js')).render(job, path),
});
