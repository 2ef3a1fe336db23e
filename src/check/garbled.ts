import { createFinding, type Finding } from '../core/finding.js';
import { utf8Runs } from '../text/decode.js';
import { decodeAs, encodeAs, WINDOWS_1252 } from '../text/encodings.js';
import { columnAt } from '../text/lines.js';
import { onEachLine } from './each-line.js';

const LOST = '\ufffd';

/** Text that an earlier conversion damaged: one finding a line. */
export function garbledFindings(path: string, lines: readonly string[]): Finding[] {
  return onEachLine(lines, (text, line) => {
    for (const { 0: run, index: at } of text.matchAll(/[^\0-\x7f]+/g)) {
      const meant = run.includes(LOST) ? LOST : decodedAgain(run, text.charAt(at - 1));
      if (meant === undefined) continue;
      const place = { path, line, column: columnAt(text, at + Math.max(0, run.indexOf(LOST))) };
      const message = meant.includes(LOST)
        ? 'A character was lost here: an editor read the file in the wrong encoding, and saved U+FFFD (0xEF 0xBF 0xBD) in its place. Restore it from an earlier version.'
        : `"${run}" is "${meant}" encoded twice: UTF-8 was read as ISO-8859-1, and saved again. Write "${meant}".`;
      return createFinding('encoding-garbled', place, message);
    }
    return undefined;
  });
}

/** What a run of characters says where all of it is UTF-8 that was taken for single bytes. */
function decodedAgain(run: string, before: string): string | undefined {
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
