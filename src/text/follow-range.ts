import { diffArrays } from 'diff';
import { groupBy } from '../core/collections.js';
import type { LineRange } from './select-lines.js';

/** Past this many moved lines a file is as good as new, and comparing it takes too long. */
const MAX_EDITS = 4000;

/** An old line that was kept, or a run of them that was replaced, and the new lines in its place. All count from 0. */
interface Run {
  readonly from: number;
  readonly length: number;
  readonly to: number;
  readonly newLength: number;
}

/** Where the lines of a range went in an edit, or undefined where they were all deleted. */
export function rangeFollower(
  before: readonly string[],
  after: readonly string[],
): (range: LineRange) => LineRange | undefined {
  const [old, now] = [before.map((line) => line.trim()), after.map((line) => line.trim())];
  const runs = alignLines(old, now);
  const placesOf = (lines: readonly string[]): Map<string | undefined, number[]> =>
    groupBy(lines.keys(), (index) => lines[index]);
  const [oldPlaces, newPlaces] = [placesOf(old), placesOf(now)];

  return (range) => {
    const isOpen = range.to === Infinity;
    const block = old.slice(range.from - 1, range.to);
    const isFoundAt = (start: number): boolean => block.every((line, offset) => now[start + offset] === line);
    const at = (start: number): LineRange => ({
      from: start + 1,
      to: isOpen ? Infinity : start + block.length,
    });
    if (isFoundAt(range.from - 1)) return range;

    const first = followRangeEnd(runs, old, now, range.from - 1, 'first');
    const last = followRangeEnd(runs, old, now, range.from - 2 + block.length, 'last');
    if (isFoundAt(first)) return at(first);
    // A block that was moved shows in a diff as deleted. A line or two may recur elsewhere by chance.
    const isDeleted = last < first;
    const moved = isDeleted || block.length > 2 ? newPlaces.get(block[0])?.find(isFoundAt) : undefined;
    const isCopy = (): boolean =>
      (oldPlaces.get(block[0]) ?? []).some(
        (start) => start !== range.from - 1 && block.every((line, offset) => old[start + offset] === line),
      );
    if (moved !== undefined && !isCopy()) return at(moved);
    return isDeleted ? undefined : { from: first + 1, to: isOpen ? Infinity : last + 1 };
  };
}

function alignLines(old: readonly string[], now: readonly string[]): Run[] {
  const runs: Run[] = [];
  let [from, to] = [0, 0];
  for (const [oldIndex, newIndex] of [...keptLines(old, now), [old.length, now.length] as const]) {
    runs.push({ from, length: oldIndex - from, to, newLength: newIndex - to });
    if (oldIndex < old.length) runs.push({ from: oldIndex, length: 1, to: newIndex, newLength: 1 });
    [from, to] = [oldIndex + 1, newIndex + 1];
  }
  return runs.filter(({ length }) => length > 0);
}

/** The old and the new index of each line that stayed. Lines that only one side has need no comparing. */
function keptLines(old: readonly string[], now: readonly string[]): (readonly [number, number])[] {
  const shared = (own: readonly string[], other: ReadonlySet<string>): number[] =>
    own.flatMap((line, index) => (other.has(line) ? index : []));
  const [left, right] = [shared(old, new Set(now)), shared(now, new Set(old))];
  const parts = diffArrays(left, right, {
    comparator: (a, b) => old[a] === now[b],
    maxEditLength: MAX_EDITS,
  });
  const kept: (readonly [number, number])[] = [];
  let [from, to] = [0, 0];
  for (const { added, removed, count } of parts ?? []) {
    for (let step = 0; step < count && !added && !removed; step++)
      kept.push([left[from + step] ?? 0, right[to + step] ?? 0]);
    [from, to] = [from + (added ? 0 : count), to + (removed ? 0 : count)];
  }
  return kept;
}

/** The new index of a range's first or last line. An edited line is taken to be the new one most like it. */
function followRangeEnd(
  runs: readonly Run[],
  old: readonly string[],
  now: readonly string[],
  index: number,
  which: 'first' | 'last',
): number {
  const run = runs.find(({ from, length }) => index < from + length);
  if (!run) return now.length - 1;
  const offset = index - run.from;
  if (run.length === run.newLength) return run.to + offset;
  if (run.newLength === 0) return which === 'first' ? run.to : run.to - 1;
  const scores = now.slice(run.to, run.to + run.newLength).map((line) => similarity(line, old[index] ?? ''));
  const best = scores.reduce((most, score) => Math.max(most, score), 0);
  return run.to + (best >= 0.4 ? scores.indexOf(best) : Math.min(offset, run.newLength - 1));
}

/** The share of the longer line that the two have in common at their starts and ends. */
function similarity(a: string, b: string): number {
  const shortest = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shortest && a[start] === b[start]) start += 1;
  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) end += 1;
  return (start + end) / Math.max(a.length, b.length, 1);
}
