import type { Resolution } from '../../asciidoc/files.js';
import type { Xref } from '../../asciidoc/inspect/xrefs.js';
import type { Manual } from '../../asciidoc/job.js';
import type { ProjectView } from './rule.js';

export interface LinkToFile {
  readonly xref: Xref;
  readonly file: string;
  readonly resolution: Resolution;
}

/** A manual's cross-references to other files, which Asciidoctor does not follow, each with where it leads. */
export async function findOtherFiles(project: ProjectView, manual: Manual): Promise<LinkToFile[]> {
  const links: LinkToFile[] = [];
  for (const xref of (await project.analyze(manual)).value?.xrefs ?? []) {
    const { file } = xref;
    // Asciidoctor starts from the main file, wherever the reference is written.
    if (file !== undefined)
      links.push({
        xref,
        file,
        resolution: await project.resolve(manual, { kind: 'xref', target: file, from: manual.source }),
      });
  }
  return links;
}
