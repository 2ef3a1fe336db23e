import { printable } from '../core/printable.js';
import { indexAt } from '../text/lines.js';
import type { Excerpt, ReportedFinding } from './report.js';

/** Characters shown of a long line, and the least of them that follow the caret. */
const LENGTH = 96;
const AHEAD = 36;

const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** The part of a line around a column, with the white space at its end made visible. */
export function excerptOf(line: string, column: number): Excerpt {
  const content = line.trimEnd();
  const whole = content + line.slice(content.length).replaceAll('\t', '→').replace(/\s/g, '·');
  const index = indexAt(whole, column);
  // A character may take two indexes, so twice the length is always enough.
  const before = Array.from(whole.slice(Math.max(0, index - 2 * LENGTH), index));
  const after = Array.from(whole.slice(index, index + 2 * LENGTH + 2));
  const ahead = Math.min(after.length, Math.max(AHEAD, LENGTH - before.length));
  const start = Math.max(0, before.length + ahead - LENGTH);
  const left = (start > 0 ? '…' : '') + before.slice(start).join('');
  const right = after.slice(0, ahead).join('') + (ahead < after.length ? '…' : '');
  return { text: shown(left + right), caret: widthOf(shown(left)) };
}

/** The offending line behind its number, and the line that holds the caret. */
export function excerptLines({ excerpt, line }: ReportedFinding): [string, string] | undefined {
  if (!excerpt) return undefined;
  const number = String(line);
  return [`${number} | ${excerpt.text}`, `${' '.repeat(number.length)} | ${' '.repeat(excerpt.caret)}^`];
}

function shown(text: string): string {
  return printable(text).replaceAll('\t', '    ');
}

/** The cells that text takes on a terminal. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (!/[\p{Mn}\p{Me}\u200b-\u200d]/u.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}
