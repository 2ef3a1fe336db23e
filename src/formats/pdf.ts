import { defineFormat, singleFile } from './format.js';

export const pdf = defineFormat({
  name: 'pdf',
  backend: 'pdf',
  ...singleFile('.pdf'),
  render: async (job, path) => (await import('./pdf/render.js')).render(job, path),
});
