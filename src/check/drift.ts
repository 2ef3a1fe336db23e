import type { Include } from '../asciidoc/includes.js';
import { groupBy } from '../core/collections.js';
import { createFinding, type Finding, type Fix } from '../core/finding.js';
import { columnAt } from '../text/lines.js';
import { type LineRange, parseRanges, rangeFault } from '../text/select-lines.js';
import { splitList } from '../text/select-tags.js';
import { type Comparison, linesOf } from './comparison.js';
import { manualPairs } from './pairs.js';

/** Includes whose `lines=` stayed as it was while the lines that it quoted moved. */
export async function driftFindings(comparison: Comparison): Promise<Finding[]> {
  const { head, base, changed } = comparison;
  const atRisk = ({ lines, origin }: Include): boolean => Boolean(lines) && changed.has(origin);
  const findings: Finding[] = [];
  for (const { before, after } of await manualPairs(comparison)) {
    const now = (after && (await head.analyze(after)).value?.includes.filter(atRisk)) ?? [];
    if (!before || now.length === 0) continue;
    const renames = await comparison.renames();
    const was = (await base.analyze(before)).value?.includes.filter(atRisk) ?? [];
    const oldByFile = groupBy(was, ({ origin }) => renames.get(origin) ?? origin);
    for (const [origin, includes] of groupBy(now, (include) => include.origin)) {
      findings.push(...(await driftsInto(comparison, oldByFile.get(origin) ?? [], includes)));
    }
  }
  return findings;
}

/** The drifts among the includes of one file. */
async function driftsInto(
  { head, base }: Comparison,
  was: readonly Include[],
  now: readonly Include[],
): Promise<Finding[]> {
  if (!was[0] || !now[0]) return [];
  const before = await linesOf(base, was[0].target);
  const { rangeFollower } = await import('../text/follow-range.js');
  const follow = rangeFollower(before, await linesOf(head, now[0].target));
  const corrected = new Map<string, string | undefined>();
  for (const { lines = '' } of was) {
    const ranges = parseRanges(lines);
    if (ranges.some((range) => rangeFault(range, before.length))) continue;
    const moved = ranges.map(follow);
    const isSame = moved.every(
      (range, index) => range?.from === ranges[index]?.from && range?.to === ranges[index]?.to,
    );
    if (!isSame) corrected.set(lines, rewritten(lines, moved));
  }

  // The author may have corrected one range to what another used to be: 3..4 to 5..6, and 5..6 to 7..8.
  const untouched = new Set(now.map(({ lines }) => lines));
  for (let size = -1; size !== untouched.size; ) {
    size = untouched.size;
    for (const [old, right] of corrected) if (!untouched.has(old)) untouched.delete(right);
  }
  return now
    .filter(({ lines = '' }) => corrected.has(lines) && untouched.has(lines))
    .map((include) => drift(include, corrected.get(include.lines ?? '')));
}

/** A `lines=` value with its ranges moved, in its author's own style. Undefined where one of them is gone. */
function rewritten(value: string, ranges: readonly (LineRange | undefined)[]): string | undefined {
  const parts = splitList(value);
  const written = ranges.map((range, index) => {
    const part = parts[index] ?? '';
    if (!range) return undefined;
    if (range.to === Infinity) return part.replace(/^[^.]*/, String(range.from));
    return range.from === range.to && !part.includes('..') ? `${range.from}` : `${range.from}..${range.to}`;
  });
  return written.includes(undefined) ? undefined : written.join(value.includes(',') ? ',' : ';');
}

function drift(
  { directive: { path, line, text }, origin, lines = '' }: Include,
  right: string | undefined,
): Finding {
  const problem = `lines=${lines} now covers other text, since this change`;
  const message = right
    ? `${problem} moves the quoted lines of ${origin}. Use lines=${right} instead.`
    : `${problem} deletes quoted lines of ${origin}. Choose the range anew, or quote a tagged region.`;
  const written = /\blines\s*=\s*["']?/.exec(text);
  const index = written ? written.index + written[0].length : -1;
  const isWrittenOut = index >= 0 && text.startsWith(lines, index);
  const fix: Fix | undefined =
    right && isWrittenOut
      ? {
          kind: 'replace',
          line,
          column: columnAt(text, written?.index ?? 0),
          from: `${written?.[0]}${lines}`,
          to: `${written?.[0]}${right}`,
        }
      : undefined;
  return createFinding('include-drift', { path, line }, message, { subject: `${origin}#${lines}`, fix });
}
