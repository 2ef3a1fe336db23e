import { folderOf } from '../core/paths.js';
import { defineFormat } from './format.js';

/** A man page is named by its title, which only rendering tells. */
export const manpage = defineFormat({
  name: 'manpage',
  resolveBackend: async (job) => (await import('./manpage/render.js')).backendOf(job),
  layout: 'file',
  owns: (manual, path) => folderOf(path) === manual.to && /[^\d]\.[1-9][a-z]*$/.test(path),
  render: async (job) => (await import('./manpage/render.js')).render(job),
});
