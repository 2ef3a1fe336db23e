// Typst runs a word that is longer than its line off the page. This file adds points where such a word may break.

import type { PdfContext } from './context.js';
import type { InlineStyle } from './inline-style.js';
import { type Code, call, named, sequence } from './typst.js';

/** In ems. To keep a longer word whole would leave wide gaps in the line before it. */
const LONGEST_UNBROKEN = 14;

/** Ideographs break by themselves, and a break point would separate the letters of a joined script. */
const WORD = /([\p{scx=Latn}\p{scx=Grek}\p{scx=Cyrl}\p{M}\p{S}!-~\u00a0]+)/u;

/** Running text, with break points in the words that look too wide for the column. */
export function breakLongWords(
  text: string,
  traits: readonly InlineStyle[],
  { width, page, theme }: PdfContext,
): Code {
  // A word may reach a little into the padding of its cell before it is broken.
  const room = width / page.fontSize + 0.5;
  const isCode = traits.includes('code') || theme?.monospace;
  const weight = traits.includes('strong') ? 1.1 : 1;
  const emsOf = (word: string): number =>
    isCode ? word.length * page.codeAdvance * page.codeScale : weight * serifEms(word);
  const isTooWide = (word: string): boolean => word.length > room && emsOf(word) > room;
  // A line may end after a hyphen, but a reader could not tell whether the hyphen belongs to an option or a name.
  const staysWhole = (word: string): boolean =>
    (isCode ? /-./.test(word) : /^\W?--?\w/.test(word)) && emsOf(word) < Math.min(room - 1, LONGEST_UNBROKEN);
  return insertBreakPoints(text, isTooWide, staysWhole);
}

export function insertBreakPoints(
  text: string,
  isTooWide: (word: string) => boolean,
  staysWhole: (word: string) => boolean = () => false,
): Code {
  const parts: (Code | string)[] = [];
  let pending = '';
  for (const [index, part] of text.split(WORD).entries()) {
    if (index % 2 === 1 && staysWhole(part)) {
      parts.push(pending, call('unbroken', [part]));
      pending = '';
      continue;
    }
    if (index % 2 === 0 || !isTooWide(part)) {
      pending += part;
      continue;
    }
    for (const chunk of part.match(/(?:.\p{M}*){1,3}/gu) ?? []) {
      parts.push(pending + chunk, named('break-point'));
      pending = '';
    }
  }
  return sequence([...parts, pending]);
}

function serifEms(word: string): number {
  const count = (letters: RegExp): number => word.match(letters)?.length ?? 0;
  return 0.5 * word.length + 0.2 * count(/[\p{Lu}mw]/gu) - 0.18 * count(/[fijlrt.,:;'/]/g);
}
