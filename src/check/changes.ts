import type { AnalyzedSection, Contributions, ManualAnalysis } from '../asciidoc/analyze.js';
import { pairSections } from '../asciidoc/pair-sections.js';
import { once } from '../core/collections.js';
import { compareText } from '../core/finding.js';
import { isAsciiDoc } from '../core/paths.js';
import type { ManualResult } from '../project/run-task.js';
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
    const differing = pairSections(before?.value, after?.value).filter(
      (pair) => (pair.before?.text ?? '') !== (pair.after?.text ?? ''),
    );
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
 * The causes are the changed files that put other lines into the section than before. Where there are none, they
 * are those whose attributes or titles changed, and failing that, all the changed files that the manual reads.
 */
async function causeFinder(
  comparison: Comparison,
  { before, after }: Pair<ManualResult<ManualAnalysis>>,
): Promise<(pair: Pair<AnalyzedSection>) => string[]> {
  const renames = await comparison.renames();
  const current = (path: string): string => renames.get(path) ?? path;
  const changedAmong = (paths: readonly string[]): string[] =>
    [...new Set(paths.map(current))].filter((path) => comparison.changed.has(path)).sort(compareText);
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
