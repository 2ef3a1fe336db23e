import type { ManualAnalysis } from '../asciidoc/analyze.js';
import type { ConvertedManual } from '../asciidoc/events.js';
import { wholeLine } from '../asciidoc/source-line.js';
import type { Config } from '../config/schema.js';
import { groupBy } from '../core/collections.js';
import type { FindingDraft, Place } from '../core/finding.js';
import { nearest, suggest } from '../core/nearest.js';
import {
  adviseOnAttribute,
  createMissingFileAdvisor,
  describeAbsentFile,
  explainUnrecordedTranscripts,
  findUndefinedAttribute,
  isSurelyAbsent,
} from './support/absent-file.js';
import { BLANK_INCLUDE_TARGET } from './support/logged.js';
import { readLines } from './support/read-lines.js';
import { type ChangeView, defineRule, type ProjectView } from './support/rule.js';

export const includeMissing = defineRule({
  id: 'include-missing',
  level: 'error',
  summary: 'An included file cannot be read.',

  checkInclude({ directive, target, result }) {
    if (result.kind !== 'absent' || !isSurelyAbsent(result.absence)) return [];
    const draft = describeAbsentFile('included file', target, result.absence);
    return [{ ...draft, place: wholeLine(directive), leavesOutContent: true }];
  },
  checkManual: findBlankTargets,
  checkChange: async ({ change }) => ({ findings: change ? await findLostIncludes(change) : [] }),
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

/**
 * What was found in the base holds for the head. An include that Galley could follow there, and can now follow only
 * by a guess or not at all, is broken if the change deleted its file, or the attribute entry that it relied on.
 */
async function findLostIncludes(change: ChangeView): Promise<FindingDraft[]> {
  const drafts: FindingDraft[] = [];
  for (const { before, after } of await change.manualPairs()) {
    const now = after && (await change.head.analyze(after)).value;
    const unknown =
      now?.skippedIncludes.filter(({ kind, cause }) => kind === 'unknown' && cause !== undefined) ?? [];
    const inferred =
      after?.build?.inferredAttributes.filter((name) => !before?.build?.inferredAttributes.includes(name)) ??
      [];
    const was =
      before && unknown.length + inferred.length > 0 ? (await change.base.analyze(before)).value : undefined;
    if (!was || !now) continue;

    const followed = groupBy(was.includes, ({ directive }) => directive.text);
    const removed = async (name: string): Promise<boolean> =>
      (await isSetInFiles(change.base, was, name)) && !(await isSetInFiles(change.head, now, name));
    const reported = new Set<string>();
    const guessed = now.includes.flatMap(({ directive }) => {
      const name = inferred.find((attribute) => directive.text.toLowerCase().includes(`{${attribute}}`));
      return name === undefined ? [] : { directive, cause: { kind: 'attribute', name } };
    });
    for (const { directive, cause } of [...unknown, ...guessed]) {
      const olds = followed.get(directive.text) ?? [];
      const isFollowed = guessed.some((include) => include.directive === directive);
      const deleted = isFollowed
        ? undefined
        : olds.find(({ origin }) => !change.head.snapshot.entries.has(origin));
      const about = { place: wholeLine(directive), leavesOutContent: true };
      if (deleted) {
        const absence = { kind: 'missing', path: deleted.target } as const;
        drafts.push({ ...describeAbsentFile('included file', deleted.target, absence), ...about });
      } else if (olds.length > 0 && cause?.kind === 'attribute' && !reported.has(cause.name)) {
        reported.add(cause.name);
        if (await removed(cause.name.toLowerCase()))
          drafts.push({ ...describeRemovedAttribute(cause.name), ...about });
      }
    }
  }
  return drafts;
}

/** Whether one of the manual's own files has an entry for the attribute. */
async function isSetInFiles(
  project: ProjectView,
  { lineRanges }: ManualAnalysis,
  name: string,
): Promise<boolean> {
  for (const path of lineRanges.keys()) {
    if ((await readLines(project, path)).some((line) => line.toLowerCase().startsWith(`:${name}:`)))
      return true;
  }
  return false;
}

function describeRemovedAttribute(attribute: string): FindingDraft {
  return {
    problem: `This include needs the attribute "${attribute}", and this change removes its definition.`,
    advice: 'Restore it, or set it in the build or under "attributes" in the configuration.',
    subject: `{${attribute}}`,
    data: { attribute },
  };
}

export function describeMissingNavigation(target: string, place: Partial<Place>): FindingDraft {
  return { ...describeAbsentFile('navigation file', target, { kind: 'missing', path: target }), place };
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
