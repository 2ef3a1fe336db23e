import { entriesNamed } from '../../git/snapshot.js';
import { resolveInAntora } from './antora/resolve.js';
import type { ProjectKind } from './kind.js';

/** Pages in Antora's components, which name other files by resource ids. Building the site stays Antora's job. */
export const antora: ProjectKind = {
  name: 'antora',

  async findDocuments(repository, paths) {
    if (entriesNamed(repository.snapshot.entries, 'antora.yml').length === 0)
      return { documents: [], findings: [], supplied: [], redirects: new Map(), claimed: [] };
    return (await import('./antora/find.js')).findAntoraPages(repository, paths);
  },

  resolve: resolveInAntora,
};
