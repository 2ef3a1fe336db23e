import { structuredPatch } from 'diff';
import { splitLines, withoutLineEnd } from '../text/lines.js';

const CONTEXT = 3;
/** The search for the shortest diff is quadratic in the count of edits. */
const MAX_EDITS = 2000;
const FALLBACK_LINES = 20;

/** The hunks of a unified diff. Of texts that have little in common, it shows only where they part. */
export function diffLines(recorded: string, printed: string): string[] {
  const options = { context: CONTEXT, maxEditLength: MAX_EDITS };
  const patch = structuredPatch('', '', recorded, printed, undefined, undefined, options);
  if (!patch) return firstDifference(splitLines(recorded), splitLines(printed));
  return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
}

function firstDifference(recorded: readonly string[], printed: readonly string[]): string[] {
  const index = recorded.findIndex((line, at) => line !== printed[at]);
  const start = index < 0 ? recorded.length : index;
  const signed = (sign: string, lines: readonly string[]): string[] =>
    lines.slice(start, start + FALLBACK_LINES).map((line) => sign + withoutLineEnd(line));
  return [
    `@@ More than ${MAX_EDITS} lines differ, from line ${start + 1} on. These are the first. @@`,
    ...signed('-', recorded),
    ...signed('+', printed),
  ];
}
