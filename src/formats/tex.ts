import { defineFormat } from './format.js';
import { fileWithImages } from './tex/image-folder.js';

export const tex = defineFormat({
  name: 'tex',
  backend: 'latex',
  ...fileWithImages('.tex'),
  render: async (job, path) => (await import('./tex/render.js')).render(job, path),
});
