import { defineFormat } from './format.js';
import { fileWithImages } from './tex/image-folder.js';

export const dvi = defineFormat({
  name: 'dvi',
  backend: 'latex',
  ...fileWithImages('.dvi'),
  render: async (job, path) => (await import('./tex/compile.js')).renderDvi(job, path),
});
