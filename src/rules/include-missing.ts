import type { ConvertedManual } from '../asciidoc/events.js';
import { wholeLine } from '../asciidoc/source-line.js';
import type { Config } from '../config/schema.js';
import type { FindingDraft } from '../core/finding.js';
import { nearest, suggest } from '../core/nearest.js';
import {
  adviseOnAttribute,
  createMissingFileAdvisor,
  describeAbsentFile,
  explainUnrecordedTranscripts,
  findUndefinedAttribute,
  isExpectedLater,
} from './support/absent-file.js';
import { BLANK_INCLUDE_TARGET } from './support/logged.js';
import { defineRule } from './support/rule.js';

export const includeMissing = defineRule({
  id: 'include-missing',
  level: 'error',
  summary: 'An included file cannot be read.',

  checkInclude({ directive, target, result }) {
    if (result.kind !== 'absent' || isExpectedLater(result.absence)) return [];
    const draft = describeAbsentFile('included file', target, result.absence);
    return [{ ...draft, place: wholeLine(directive), leavesOutContent: true }];
  },
  checkManual: findBlankTargets,
  refine: (findings, context) => explainUnrecordedTranscripts('include-missing', findings, context),
  createAdvisor: createMissingFileAdvisor,
});

/** Asciidoctor drops an include whose target comes out blank before Galley is asked for the file. */
function findBlankTargets({ recorder }: ConvertedManual): FindingDraft[] {
  const isDefined = (name: string): boolean =>
    name === 'empty' || name.toLowerCase() in recorder.document.attributes;
  return recorder.messages.flatMap(({ text, cursor, during }) => {
    const target = BLANK_INCLUDE_TARGET.exec(text)?.[1];
    if (target === undefined) return [];
    const attribute = findUndefinedAttribute(target, isDefined);
    return {
      place: cursor ? recorder.placeAt(cursor) : recorder.placeOf(during),
      problem: `The included file ${target} cannot be found.`,
      advice: attribute ? adviseOnAttribute(attribute) : 'Its name comes out blank.',
      subject: target,
      data: { target, attribute },
      leavesOutContent: true,
    };
  });
}

/** For an entry of `manuals` whose source is not there. `documents` are the repository's AsciiDoc files. */
export function describeMissingManual(
  source: string,
  config: Config,
  documents: readonly string[],
): FindingDraft {
  const index = config.manuals?.findIndex((entry) => entry.source === source);
  return {
    place: { path: config.origin.path, line: config.origin.lines[`manuals.${index}`] },
    problem: `The manual ${source} is not a file of this repository.`,
    advice: suggest(nearest(source, documents)) ?? 'Correct its "source".',
    subject: source,
    leavesOutContent: true,
  };
}
