import { defineFormat, singleFile } from './format.js';

export const epub = defineFormat({
  name: 'epub',
  backend: 'epub3',
  ...singleFile('.epub'),
  render: async (job, path) => (await import('./epub/render.js')).render(job, path),
});
