import type { Element } from 'domhandler';
import { hasClass } from '../html/dom.js';

const LATIN = 'abcdefghijklmnopqrstuvwxyz';
const GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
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
    if (list.name === 'ul') return '•';
    const numeral = numeralOf(list, number);
    return `${style.includes('upper') ? numeral.toUpperCase() : numeral}.`;
  });
}

function numeralOf(list: Element, number: number): string {
  const style = list.attribs.class ?? '';
  if (number < 1 || number > 3999) return String(number);
  if (style.includes('alpha')) return lettered(number, LATIN);
  if (style.includes('greek')) return lettered(number, GREEK);
  if (style.includes('roman')) return roman(number);
  return String(number).padStart(hasClass(list, 'decimal') ? 2 : 1, '0');
}

function lettered(number: number, letters: string): string {
  if (number === 0) return '';
  return (
    lettered(Math.floor((number - 1) / letters.length), letters) + letters[(number - 1) % letters.length]
  );
}

function roman(number: number): string {
  const [numeral, value] = ROMAN.find(([, worth]) => worth <= number) ?? [];
  return numeral && value ? numeral + roman(number - value) : '';
}
