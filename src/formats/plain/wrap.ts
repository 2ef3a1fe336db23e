import { eastAsianWidth } from 'get-east-asian-width';

/** The columns that text takes in a terminal. Combining marks take none. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(/\p{Mn}/gu, ''))
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

/** Fills lines with words, each of which brings the space after it. A word that is too long has a line to itself, whole. */
export function wrap(words: readonly string[], width: number, measure = widthOf): string[] {
  const lines: string[] = [];
  let line = '';
  let used = 0;
  for (const word of words) {
    const size = measure(word);
    if (line && used + size - Number(word.endsWith(' ')) > width) {
      lines.push(line.replace(/ $/, ''));
      line = '';
      used = 0;
    }
    line += word;
    used += size;
  }
  return [...lines, line.replace(/ $/, '')];
}
