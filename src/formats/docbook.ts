import { defineFormat, singleFile } from './format.js';

export const docbook = defineFormat({
  name: 'docbook',
  backend: 'docbook5',
  ...singleFile('.xml'),
  render: async (job, path) => (await import('./docbook/render.js')).render(job, path),
});
