import type { Element } from 'domhandler';
import { numeralOf } from '../numerals.js';

const UNMARKED = /\b(?:checklist|bibliography|none|no-bullet|unstyled|unnumbered|sectlevel\d)\b/;

/** What a browser puts before each item of a list. */
export function markersOf(list: Element, count: number, isCallouts: boolean): string[] {
  const { class: style = '', start, reversed } = list.attribs;
  const step = reversed === undefined ? 1 : -1;
  const first = Number.parseInt(start ?? '', 10);
  return Array.from({ length: count }, (_, index) => {
    const number = (Number.isNaN(first) ? (step > 0 ? 1 : count) : first) + index * step;
    if (isCallouts) return `(${number})`;
    if (UNMARKED.test(style)) return '';
    return list.name === 'ul' ? '•' : `${numeralOf(number, style)}.`;
  });
}
