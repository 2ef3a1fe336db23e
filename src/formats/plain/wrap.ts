const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/gu;

/** The columns that text takes in a terminal. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return Array.from(text.replace(/\p{Mn}/gu, '')).length + (text.match(WIDE)?.length ?? 0);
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
