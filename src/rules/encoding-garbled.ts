import { isAscii, isUtf8 } from 'node:buffer';
import { type FindingDraft, type Fix, spanOf } from '../core/finding.js';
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
    const isAllGarbled = isGarbledThroughout(lines);
    return onEachLine(lines, (text, line) => checkLine(path, text, line, isAllGarbled));
  },
});

/** Characters outside ASCII, in a row. */
interface Run {
  readonly text: string;
  readonly index: number;
  /** What it says if it is UTF-8 that was taken for single bytes. */
  readonly meant: string | undefined;
  /** Whether real text is very unlikely to look like this. `É»` is valid UTF-8 too, but it is also French. */
  readonly isSure: boolean;
}

function findRuns(line: string): Run[] {
  return Array.from(line.matchAll(/[^\0-\x7f]+/g), ({ 0: text, index }) => {
    const bytes = encodeAsMisread(text);
    if (!bytes || !isUtf8(bytes)) return { text, index, meant: undefined, isSure: false };
    // A Portuguese word in capitals can end in Ã and be followed by a closing quote.
    const isPortuguese = /^[A-Z]$/.test(line.charAt(index - 1)) && /^Ã[»”’…\xa0]$/.test(text);
    const covered = utf8Runs(bytes, false).reduce((sum, { start, end }) => sum + end - start, 0);
    return { text, index, meant: bytes.toString(), isSure: covered === bytes.length && !isPortuguese };
  });
}

/** The bytes that give the text when they are read as ISO-8859-1 or Windows-1252. */
function encodeAsMisread(text: string): Buffer | undefined {
  if (text.length < 2) return undefined;
  const asWindows = (control: string): string => decodeAs(Buffer.from(control, 'latin1'), WINDOWS_1252);
  return encodeAs(text.replace(/[\x80-\x9f]/g, asWindows), WINDOWS_1252);
}

/** Whether all that is not ASCII was encoded twice. Runs that would be doubtful alone are then garbled too. */
function isGarbledThroughout(lines: readonly string[]): boolean {
  let hasSureRun = false;
  for (const line of lines) {
    const runs = findRuns(line);
    if (runs.some(({ meant }) => meant === undefined)) return false;
    hasSureRun ||= runs.some(({ isSure }) => isSure);
  }
  return hasSureRun;
}

/** Reports the first text on a line that an earlier conversion damaged. The fix repairs the whole line. */
function checkLine(
  path: string,
  text: string,
  line: number,
  isAllGarbled: boolean,
): FindingDraft | undefined {
  const runs = findRuns(text);
  const isLineGarbled =
    isAllGarbled || (runs.some(({ isSure }) => isSure) && runs.every(({ meant }) => meant !== undefined));
  const damaged = runs.filter((run) => run.isSure || isLineGarbled || run.text.includes(LOST));
  const [first] = damaged;
  if (!first) return undefined;
  const meant = first.meant ?? LOST;
  const start = { path, line, column: columnAt(text, first.index + Math.max(0, first.text.indexOf(LOST))) };
  if (meant.includes(LOST)) {
    return {
      place: spanOf(start, LOST),
      problem:
        'A character was lost here: an editor read the file in the wrong encoding, and saved U+FFFD (0xEF 0xBF 0xBD) in its place.',
      advice: 'Restore it from an earlier version.',
    };
  }
  return {
    place: spanOf(start, first.text),
    problem: `"${first.text}" is "${meant}" encoded twice: UTF-8 was read as ISO-8859-1, and saved again.`,
    advice: `Write "${meant}".`,
    data: { suggestion: meant },
    fix: undoDoubleEncoding(text, line, damaged, runs),
  };
}

/** There is a fix only if it is exact: no character was lost, and no doubtful run would stay behind unreported. */
function undoDoubleEncoding(
  text: string,
  line: number,
  damaged: readonly Run[],
  runs: readonly Run[],
): Fix | undefined {
  const isExact = ({ meant }: Run): boolean => meant !== undefined && !meant.includes(LOST);
  const readable = runs.filter(({ meant }) => meant !== undefined);
  if (!damaged.every(isExact) || readable.length > damaged.length) return undefined;
  const start = damaged[0]?.index ?? 0;
  let [to, end] = ['', start];
  for (const run of damaged) {
    to += text.slice(end, run.index) + run.meant;
    end = run.index + run.text.length;
  }
  return { kind: 'replace', line, column: columnAt(text, start), from: text.slice(start, end), to };
}
