import { defineFormat, singleFile } from './format.js';

export const slides = defineFormat({
  name: 'slides',
  backend: 'revealjs',
  ...singleFile('.slides.html'),
  render: async (job, path) => (await import('./slides/render.js')).render(job, path),
});
