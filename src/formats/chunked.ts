import { defineFormat, folderOfPages } from './format.js';

export const chunked = defineFormat({
  name: 'chunked',
  ...folderOfPages('.chunked'),
  render: async (job, path) => (await import('./chunked/render.js')).render(job, path),
});
