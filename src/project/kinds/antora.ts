import { createFinding } from '../../core/finding.js';
import { folderOf, joinPath, pathBelow } from '../../core/paths.js';
import { entriesNamed } from '../../git/snapshot.js';
import { asciidoc } from '../../rules/asciidoc.js';
import type { ProjectKind } from './kind.js';
import { plain } from './plain.js';

/** Antora's pages name their includes and images by coordinates that only Antora can resolve, so they are no manuals. */
export const antora: ProjectKind = {
  async findManuals({ snapshot }, paths) {
    const descriptors = entriesNamed(snapshot.entries, 'antora.yml').map(({ path }) => path);
    return {
      manuals: [],
      claimed: paths.filter((path) =>
        descriptors.some((own) => pathBelow(joinPath(folderOf(own), 'modules'), path)),
      ),
      findings: descriptors.map((path) =>
        createFinding(asciidoc, {
          place: { path },
          problem: "Antora's pages are neither checked nor built.",
          advice: 'To have one read all the same, list it under "manuals".',
          severity: 'notice',
          subject: 'antora',
        }),
      ),
    };
  },
  resolve: plain.resolve,
};
