import type { AnalyzedSection, Contributions, ManualAnalysis } from '../asciidoc/analyze.js';
import { pairSections } from '../asciidoc/pair-sections.js';
import { UNRESOLVED } from '../asciidoc/source-line.js';
import { once } from '../core/collections.js';
import { compareText } from '../core/finding.js';
import { foldersAbove, isAsciiDoc, mayBeAsciiDoc } from '../core/paths.js';
import type { Project } from '../project/project.js';
import type { ManualResult } from '../project/run-task.js';
import { readLines } from '../rules/support/read-lines.js';
import type { Pair } from '../rules/support/rule.js';
import type { Comparison } from './comparison.js';

/** A section that reads differently. */
export interface Change {
  readonly manual: string;
  readonly section: string;
  readonly id?: string;
  readonly kind: 'added' | 'removed' | 'changed';
  /** Its own text, with a line for each paragraph, item, table row and line of code. */
  readonly before: string;
  readonly after: string;
  /** The files whose edits did it. */
  readonly causes: readonly string[];
}

export async function changesIn(comparison: Comparison): Promise<Change[]> {
  const { head, base } = comparison;
  const changes: Change[] = [];
  for (const manual of await comparison.manualPairs()) {
    const before = manual.before && (await base.analyze(manual.before));
    const after = manual.after && (await head.analyze(manual.after));
    if ((before && !before.value) || (after && !after.value)) continue;
    const hideBroken = await createBrokenIncludeFilter(base, before, after);
    const differing = pairSections(before?.value, after?.value)
      .flatMap(hideBroken)
      .filter((pair) => (pair.before?.text ?? '') !== (pair.after?.text ?? ''));
    if (differing.length === 0) continue;

    const causesOf = await causeFinder(comparison, { before, after });
    for (const pair of differing) {
      const { title = '', id } = pair.after ?? pair.before ?? {};
      changes.push({
        manual: (manual.after ?? manual.before)?.source ?? '',
        section: title,
        id,
        kind: pair.before && pair.after ? 'changed' : pair.after ? 'added' : 'removed',
        before: pair.before?.text ?? '',
        after: pair.after?.text ?? '',
        causes: causesOf(pair),
      });
    }
  }
  return changes;
}

/**
 * A broken include has a finding, and such a manual never ships, so readers lose nothing. The result takes the
 * lines that such an include used to bring out of a section's old text, and Asciidoctor's complaint out of the new.
 */
async function createBrokenIncludeFilter(
  base: Project,
  before: ManualResult<ManualAnalysis> | undefined,
  after: ManualResult<ManualAnalysis> | undefined,
): Promise<(pair: Pair<AnalyzedSection>) => Pair<AnalyzedSection> | []> {
  const skipped = new Set(after?.value?.skippedIncludes.map(({ directive }) => directive.text));
  const broken = before?.value?.includes.filter(({ directive }) => skipped.has(directive.text)) ?? [];
  const lostFiles = new Set(broken.map(({ origin }) => origin));
  // The includes are in reading order, so those inside a lost chapter come after it.
  for (const { directive, origin } of before?.value?.includes ?? [])
    if (lostFiles.has(directive.path)) lostFiles.add(origin);
  const lostLines = new Set<string>();
  for (const path of lostFiles)
    for (const line of await readLines(base, path)) lostLines.add(withoutCallouts(line));

  return (pair) => {
    if (skipped.size === 0) return pair;
    const [start, end] = pair.before?.positions ?? [0, 0];
    // Another section may still quote a sound region of the same source.
    const hasBroken = broken.some(({ position }) => start <= position && position < end);
    const lost = Object.keys(pair.before?.contributions ?? {}).filter(
      (path) => lostFiles.has(path) && (hasBroken || mayBeAsciiDoc(path)),
    );
    // Converted AsciiDoc cannot be matched with its source line by line.
    if (lost.some(mayBeAsciiDoc)) return [];
    const kept = new Set(pair.after?.text.split('\n').filter(Boolean));
    const filterLines = (section: AnalyzedSection | undefined): AnalyzedSection | undefined => {
      const isShown = (line: string): boolean =>
        !line.includes(UNRESOLVED) && (line !== '' || lost.length === 0);
      const isLost = (line: string): boolean =>
        lost.length > 0 && !kept.has(line) && lostLines.has(withoutCallouts(line));
      return (
        section && {
          ...section,
          text: section.text
            .split('\n')
            .filter((line) => isShown(line) && !isLost(line))
            .join('\n'),
        }
      );
    };
    const isUntouched = broken.length === 0 && !pair.after?.text.includes(UNRESOLVED);
    return isUntouched ? pair : { before: filterLines(pair.before), after: filterLines(pair.after) };
  };
}

/** A line of code as it reads both in its file and in a listing. */
function withoutCallouts(line: string): string {
  return line.replace(/(?:(?:\/\/|#|--|;;) ?)?(?:[<(](?:!--)?[\d.]+(?:--)?[>)] ?)+$/, '').replace(/\s/g, '');
}

/**
 * The causes are the changed files that put other lines into the section than before. Where there are none, they
 * are those whose attributes or titles changed, and failing that, all the changed files that the manual reads.
 */
async function causeFinder(
  comparison: Comparison,
  { before, after }: Pair<ManualResult<ManualAnalysis>>,
): Promise<(pair: Pair<AnalyzedSection>) => string[]> {
  const renames = await comparison.renames();
  const current = (path: string): string => renames.get(path) ?? path;
  // Git lists a changed submodule, and not the files in it.
  const asListed = (path: string): string =>
    comparison.changed.has(path)
      ? path
      : (foldersAbove(path).find((folder) => comparison.changed.has(folder)) ?? path);
  const changedAmong = (paths: readonly string[]): string[] =>
    [...new Set(paths.map(current).map(asListed))]
      .filter((path) => comparison.changed.has(path))
      .sort(compareText);
  const differing = (old: Contributions = {}, now: Contributions = {}): string[] => {
    const moved = new Map(Object.entries(old).map(([path, digest]) => [current(path), digest]));
    return changedAmong(
      [...moved.keys(), ...Object.keys(now)].filter((path) => moved.get(path) !== now[path]),
    );
  };
  const indirect = once(() => {
    const defining = differing(before?.value?.definitions, after?.value?.definitions);
    const read = changedAmong([...(before?.sources ?? []), ...(after?.sources ?? [])]);
    const others = [...comparison.changed].filter(
      (path) => isAsciiDoc(path) || /(?:^|\/)\.(?:editorconfig|gitattributes)$/.test(path),
    );
    return [defining, read].find(({ length }) => length > 0) ?? others;
  });
  return (pair) => {
    const direct = differing(pair.before?.contributions, pair.after?.contributions);
    return direct.length > 0 ? direct : indirect();
  };
}
