import type { Project } from '../../derived/project.js';
import { outputPath } from '../../manuals/outputs.js';
import { count, listOf } from '../../text/words.js';
import type { Suggestion } from './survey.js';
import { commented, scalar } from './yaml.js';

/** A longer list is better left to Galley, which finds the same manuals by itself. */
const MAX_LISTED = 20;
const MAX_NAMED = 3;

export async function suggestManuals(project: Project): Promise<Suggestion> {
  const manuals = await project.manuals();
  const sources = manuals.map(({ source }) => source);
  const others = sources.length - MAX_NAMED;
  const names = listOf([...sources.slice(0, MAX_NAMED), ...(others > 0 ? [`${others} more`] : [])]);
  const found = [
    sources.length > 0
      ? `${count(sources.length, 'manual')}: ${names}`
      : 'no AsciiDoc file with a title, so no manual',
  ];
  if (sources.length === 0 || sources.length > MAX_LISTED) {
    const example = `  - { source: ${scalar(sources[0] ?? 'docs/manual.adoc')}, to: dist/docs, formats: [html, pdf] }`;
    const about =
      'Left out, the manuals are the AsciiDoc files that have a title and that no other includes.';
    return { found, yaml: commented([about, 'manuals:', example]) };
  }
  const entries = manuals.map((manual) => {
    const isKept = project.snapshot.isTracked(outputPath(manual, 'html'));
    return `  - source: ${scalar(manual.source)}${isKept ? ' # git tracks its HTML: "commit: true" lets Galley replace that' : ''}`;
  });
  const about = [
    'An entry may add "to: FOLDER", "formats: [html, pdf]", "attributes: { toc: left }" and "commit: true".',
    'Add new manuals here, or delete the key to have Galley find them all by itself.',
  ];
  return { found, yaml: [...commented(about), 'manuals:', ...entries] };
}
