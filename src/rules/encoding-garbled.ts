import { isAscii } from 'node:buffer';
import { type FindingDraft, spanOf } from '../core/finding.js';
import { utf8Runs } from '../text/decode.js';
import { decodeAs, encodeAs, WINDOWS_1252 } from '../text/encodings.js';
import { columnAt } from '../text/lines.js';
import { onEachLine } from './support/each-line.js';
import { defineRule } from './support/rule.js';

const LOST = '\ufffd';

export const encodingGarbled = defineRule({
  id: 'encoding-garbled',
  level: 'error',
  summary: 'Text was encoded twice, or a character was lost.',

  checkFile({ path, bytes, lines, readings }) {
    if (readings.length === 0 || isAscii(bytes)) return [];
    return onEachLine(lines, (text, line) => findGarbledRun(path, text, line));
  },
});

/** The first text on a line that an earlier conversion damaged. */
function findGarbledRun(path: string, text: string, line: number): FindingDraft | undefined {
  for (const { 0: run, index } of text.matchAll(/[^\0-\x7f]+/g)) {
    const meant = run.includes(LOST) ? LOST : decodeAgain(run, text.charAt(index - 1));
    if (meant === undefined) continue;
    const start = { path, line, column: columnAt(text, index + Math.max(0, run.indexOf(LOST))) };
    if (meant.includes(LOST)) {
      return {
        place: spanOf(start, LOST),
        problem:
          'A character was lost here: an editor read the file in the wrong encoding, and saved U+FFFD (0xEF 0xBF 0xBD) in its place.',
        advice: 'Restore it from an earlier version.',
      };
    }
    return {
      place: spanOf(start, run),
      problem: `"${run}" is "${meant}" encoded twice: UTF-8 was read as ISO-8859-1, and saved again.`,
      advice: `Write "${meant}".`,
      data: { suggestion: meant },
    };
  }
  return undefined;
}

/** What a run of characters says where all of it is UTF-8 that was taken for single bytes. */
function decodeAgain(run: string, before: string): string | undefined {
  // A Portuguese word in capitals can end in Ã and be followed by a closing quote.
  if (run.length < 2 || (/^[A-Z]$/.test(before) && /^Ã[»”’…\xa0]$/.test(run))) return undefined;
  const bytes = encodeAs(
    run.replace(/[\x80-\x9f]/g, (control) => decodeAs(Buffer.from(control, 'latin1'), WINDOWS_1252)),
    WINDOWS_1252,
  );
  if (!bytes) return undefined;
  const covered = utf8Runs(bytes, false).reduce((sum, { start, end }) => sum + end - start, 0);
  return covered === bytes.length ? bytes.toString() : undefined;
}
