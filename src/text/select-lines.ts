import { count } from '../core/words.js';
import { splitList } from './select-tags.js';

/** Both ends count. `to` is Infinity in a range that runs to the end of the file. */
export interface LineRange {
  readonly from: number;
  readonly to: number;
}

/** The ranges of a `lines=` value. A part that is not a number counts as 0, as it does in Ruby. */
export function parseRanges(value: string): LineRange[] {
  const number = (text: string): number => Number.parseInt(text, 10) || 0;
  return splitList(value.replace(/[,;]+$/, '')).map((part) => {
    const [from = '', to] = part.split(/\.\.(.*)/);
    if (to === undefined) return { from: number(from), to: number(from) };
    return { from: number(from), to: to === '' || number(to) < 0 ? Infinity : number(to) };
  });
}

/** What is wrong with a range in a file of `length` lines. */
export function rangeFault({ from, to }: LineRange, length: number): string | undefined {
  if (from < 1) return 'starts before line 1';
  if (to < from) return 'is reversed';
  if ((to === Infinity ? from : to) > length)
    return `goes past the end, for the file has ${count(length, 'line')}`;
  return undefined;
}

/**
 * The numbers of the chosen lines. As in Ruby Asciidoctor, an open range takes its first line, and then
 * everything after the highest line that the list names.
 */
export function selectLines(ranges: readonly LineRange[], length: number): number[] {
  const closed = ranges
    .filter(({ from, to }) => to >= from)
    .map(({ from, to }) => ({ from: Math.max(from, 1), to: to === Infinity ? from : to }))
    .sort((a, b) => a.from - b.from);
  const isOpen = ranges.some(({ to }) => to === Infinity);
  const chosen: number[] = [];
  let next = 1;
  for (const { from, to } of [...closed, ...(isOpen ? [{ from: 1, to: length }] : [])]) {
    for (next = Math.max(next, from); next <= Math.min(to, length); next++) chosen.push(next);
  }
  return chosen;
}
