import { count, listOf } from '../core/words.js';

import type { Project } from '../project/project.js';
import type { Suggestion } from './scan-files.js';
import { commented, scalar } from './yaml.js';

const MAX_LISTED = 20;
const MAX_NAMED = 3;

/** The list stays a comment: with a real one, a manual that is added later would go unchecked. */
export async function suggestManuals(project: Project): Promise<Suggestion> {
  const documents = await project.documents();
  const manuals = documents.filter(({ kind }) => kind === undefined);
  const pages = documents.length - manuals.length;
  const sources = manuals.map(({ source }) => source);
  const others = sources.length - MAX_NAMED;
  const names = listOf([...sources.slice(0, MAX_NAMED), ...(others > 0 ? [`${others} more`] : [])]);
  const found = [
    sources.length > 0
      ? `${count(sources.length, 'manual')}: ${names}`
      : 'no AsciiDoc file with a title, so no manual',
  ].slice(pages > 0 && sources.length === 0 ? 1 : 0);
  if (pages > 0) found.push(`${count(pages, 'Antora page')}, with their navigation`);
  const entries = manuals.slice(0, MAX_LISTED).map((manual) => {
    const isKept = project.snapshot.isTracked(project.pageOf(manual) ?? '');
    return isKept
      ? `  - { source: ${scalar(manual.source)}, commit: true }`
      : `  - source: ${scalar(manual.source)}`;
  });
  const about = [
    'Galley finds the manuals by itself. List them to leave some out, or to give one',
    '"to: FOLDER", "formats: [html, pdf]", "attributes: { toc: left }" or "commit: true".',
  ];
  return {
    found,
    yaml: commented([
      ...about,
      'manuals:',
      ...(entries.length > 0 ? entries : ['  - source: docs/manual.adoc']),
    ]),
  };
}
