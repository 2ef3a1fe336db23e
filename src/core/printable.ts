/** Control characters but the tab, marks that reorder or break a line, and halves of surrogate pairs. */
const UNPRINTABLE = /[^\P{Cc}\t]|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\p{Cs}]/gu;

/**
 * One line of a repository's text, safe to show. Nothing in it can drive a terminal, or the runner of GitHub
 * Actions, which obeys `::` at the start of a line in its log and `##[` anywhere.
 */
export function printable(text: string): string {
  return text
    .replace(UNPRINTABLE, visible)
    .replace(/^(\s*)::/, '$1\\::')
    .replaceAll('##[', '##\\[');
}

function visible(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  // A byte of a file name that is not UTF-8: see `pathFromBytes`.
  const isByte = code <= 0xff || (code >= 0xdc80 && code <= 0xdcff);
  const hex = code.toString(16).toUpperCase();
  return isByte ? `\\x${hex.slice(-2)}` : `\\u${hex.padStart(4, '0')}`;
}

/** The text, or its start and an ellipsis where it has more than `length` characters. */
export function shortened(text: string, length: number): string {
  const start = Array.from(text.slice(0, 2 * length + 1));
  return start.length > length ? `${start.slice(0, length - 1).join('')}…` : text;
}

/** A word as a POSIX shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
