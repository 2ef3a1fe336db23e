import type { Include } from '../asciidoc/includes.js';
import { wholeLine } from '../asciidoc/source-line.js';
import { groupBy } from '../core/collections.js';
import type { FindingDraft, Fix } from '../core/finding.js';
import { columnAt } from '../text/lines.js';
import { type LineRange, parseRanges, rangeFault } from '../text/select-lines.js';
import { splitList } from '../text/select-tags.js';
import { readLines } from './support/read-lines.js';
import { type ChangeView, defineRule } from './support/rule.js';

export const includeDrift = defineRule({
  id: 'include-drift',
  level: 'error',
  summary: 'A lines= range now covers other text.',

  checkChange: async ({ change }) => ({ findings: change ? await findDrifts(change) : [] }),
});

/** Includes whose `lines=` stayed as it was while the lines that it quoted moved. */
async function findDrifts(change: ChangeView): Promise<FindingDraft[]> {
  const { head, base, changed } = change;
  const isAtRisk = ({ lines, origin }: Include): boolean => Boolean(lines) && changed.has(origin);
  const drafts: FindingDraft[] = [];
  for (const { before, after } of await change.manualPairs()) {
    const now = (after && (await head.analyze(after)).value?.includes.filter(isAtRisk)) ?? [];
    if (!before || now.length === 0) continue;
    const renames = await change.renames();
    const was = (await base.analyze(before)).value?.includes.filter(isAtRisk) ?? [];
    const oldByFile = groupBy(was, ({ origin }) => renames.get(origin) ?? origin);
    for (const [origin, includes] of groupBy(now, (include) => include.origin)) {
      drafts.push(...(await findDriftsInto(change, oldByFile.get(origin) ?? [], includes)));
    }
  }
  return drafts;
}

/** The drifts among the includes of one file. */
async function findDriftsInto(
  { head, base }: ChangeView,
  was: readonly Include[],
  now: readonly Include[],
): Promise<FindingDraft[]> {
  if (!was[0] || !now[0]) return [];
  const before = await readLines(base, was[0].target);
  const { rangeFollower } = await import('../text/follow-range.js');
  const follow = rangeFollower(before, await readLines(head, now[0].target));
  const corrected = new Map<string, string | undefined>();
  for (const { lines = '' } of was) {
    const ranges = parseRanges(lines);
    if (ranges.some((range) => rangeFault(range, before.length))) continue;
    const moved = ranges.map(follow);
    const isSame = moved.every(
      (range, index) => range?.from === ranges[index]?.from && range?.to === ranges[index]?.to,
    );
    if (!isSame) corrected.set(lines, rewriteRanges(lines, moved));
  }

  // The author may have corrected one range to what another used to be: 3..4 to 5..6, and 5..6 to 7..8.
  const untouched = new Set(now.map(({ lines }) => lines));
  for (let size = -1; size !== untouched.size; ) {
    size = untouched.size;
    for (const [old, right] of corrected) if (!untouched.has(old)) untouched.delete(right);
  }
  return now
    .filter(({ lines = '' }) => corrected.has(lines) && untouched.has(lines))
    .map((include) => describeDrift(include, corrected.get(include.lines ?? '')));
}

/** A `lines=` value with its ranges moved, in its author's own style. Undefined where one of them is gone. */
function rewriteRanges(value: string, ranges: readonly (LineRange | undefined)[]): string | undefined {
  const parts = splitList(value);
  const written = ranges.map((range, index) => {
    const part = parts[index] ?? '';
    if (!range) return undefined;
    if (range.to === Infinity) return part.replace(/^[^.]*/, String(range.from));
    return range.from === range.to && !part.includes('..') ? `${range.from}` : `${range.from}..${range.to}`;
  });
  return written.includes(undefined) ? undefined : written.join(value.includes(',') ? ',' : ';');
}

function describeDrift(include: Include, right: string | undefined): FindingDraft {
  const { directive, origin, lines = '' } = include;
  const cause = right ? 'moves the quoted lines' : 'deletes quoted lines';
  return {
    place: wholeLine(directive),
    problem: `lines=${lines} now covers other text, since this change ${cause} of ${origin}.`,
    advice: right ? `Use lines=${right} instead.` : 'Choose the range anew, or quote a tagged region.',
    subject: `${origin}#${lines}`,
    data: { target: origin, suggestion: right },
    fix: right ? replaceRanges(include, right) : undefined,
  };
}

/** There is no fix where an attribute supplies the value. */
function replaceRanges({ directive: { line, text }, lines = '' }: Include, right: string): Fix | undefined {
  const key = /\blines\s*=\s*["']?/.exec(text);
  if (!key || !text.startsWith(lines, key.index + key[0].length)) return undefined;
  return {
    kind: 'replace',
    line,
    column: columnAt(text, key.index),
    from: key[0] + lines,
    to: key[0] + right,
  };
}
