import { defineFormat, singleFile } from './format.js';

export const odt = defineFormat({
  name: 'odt',
  backend: 'odt',
  ...singleFile('.odt'),
  render: async (job, path) => (await import('./odt/render.js')).render(job, path),
});
