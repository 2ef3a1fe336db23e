import { defineFormat, folderOfPages } from './format.js';

export const chunked = defineFormat({
  name: 'chunked',
  ...folderOfPages('.chunked'),
  linksToSources: true,
  render: async (job, path) => (await import('./chunked/render.js')).render(job, path),
});
