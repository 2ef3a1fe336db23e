import { isAscii, isUtf8 } from 'node:buffer';
import type { Declared } from '../config/declared.js';
import { bomLength, type Decoded, MIXED, utf8Runs } from '../text/decode.js';
import {
  encodeAs,
  encodingLabel,
  firstUnencodable,
  isWide,
  LATIN_1,
  UTF_8,
  UTF_8_BOM,
  WINDOWS_1252,
} from '../text/encodings.js';
import { type Finding, finding } from '../text/finding.js';
import { positionAt } from '../text/lines.js';
import { count } from '../text/words.js';

export interface EncodedFile {
  readonly path: string;
  readonly bytes: Buffer;
  readonly decoded: Decoded;
  readonly declared: Declared | undefined;
}

/** Where the bytes first disagree with the declaration, as an index into the text, and the likely cause. */
interface Mismatch {
  readonly index: number;
  readonly subject: string;
  readonly cause: string;
  /** Whether the text was read right for certain, so that it can be saved anew. */
  readonly isCertain: boolean;
}

const NON_ASCII = /[^\0-\x7f\ufffd]/;
const DECLARE = 'declare its true encoding under "encodings"';

export function encodingFindings(file: EncodedFile): Finding[] {
  const mismatch = diagnose(file);
  return mismatch ? [mismatchFinding(file, mismatch)] : windowsCharacters(file);
}

function diagnose({ bytes, decoded, declared }: EncodedFile): Mismatch | undefined {
  const { text, encoding, bom } = decoded;
  const wanted = declared?.encoding;
  const wantsUtf8 = wanted === UTF_8 || wanted === UTF_8_BOM;
  const first = text.search(NON_ASCII);
  const savedAs = (name: string, index = 0): Mismatch => ({
    index,
    subject: name,
    cause: `it was saved as ${name}`,
    isCertain: true,
  });

  if (encoding === MIXED) return mixture(bytes, wanted);
  if (isWide(encoding)) {
    // The name `utf-16` stands for either byte order, and Galley knows it as little-endian.
    const fits =
      wanted === undefined || wanted === encoding || (bom && wanted === encoding.replace('be', 'le'));
    return fits ? undefined : savedAs(encodingLabel(encoding));
  }
  if (wanted !== undefined && isWide(wanted))
    return bytes.length > 0 ? savedAs(encodingLabel(encoding)) : undefined;
  if (encoding === UTF_8) {
    if (wanted === UTF_8_BOM && !bom && first >= 0) return savedAs('UTF-8 with no BOM');
    if (wanted === undefined || wantsUtf8) return undefined;
    if (bom) return savedAs('UTF-8 with a BOM');
    return first < 0
      ? undefined
      : savedAs(
          `UTF-8, as "${characterAt(text, first)}" shows (${hex(Buffer.from(characterAt(text, first)))})`,
          first,
        );
  }
  if (encoding !== LATIN_1 && encoding !== WINDOWS_1252)
    return isAscii(bytes) ? undefined : inCodePage(bytes, text);

  if (wanted === LATIN_1 || wanted === WINDOWS_1252) return undefined;
  const foreign = foreignRun(text);
  if (foreign >= 0) {
    const cause = `from the byte ${hex(bytes.subarray(foreign, foreign + 1))} on it reads like another code page, such as Windows-1251 or Shift_JIS`;
    return { index: foreign, subject: 'code page', cause, isCertain: false };
  }
  if (wanted === undefined || first < 0) return undefined;
  const cause = `the byte ${hex(bytes.subarray(first, first + 1))} is "${text[first]}" in ${encodingLabel(encoding)}, so it was probably saved as that`;
  return { index: first, subject: 'single bytes', cause, isCertain: true };
}

/** The fault is the kind that is not declared, or else the kind that comes second. */
function mixture(bytes: Buffer, wanted: string | undefined): Mismatch {
  const wantsUtf8 = wanted === UTF_8 || wanted === UTF_8_BOM;
  const runs = utf8Runs(bytes, wantsUtf8);
  const inRun = new Uint8Array(bytes.length);
  for (const { start, end } of runs) inRun.fill(1, start, end);
  const single = bytes.findIndex((byte, offset) => byte > 0x7f && !inRun[offset]);
  const multiple = runs[0]?.start ?? 0;
  const offset = wantsUtf8 || (wanted === undefined && single > multiple) ? single : multiple;
  const before = runs.filter(({ start }) => start < offset);
  const index = before.reduce(
    (sum, { start, end }) => sum - (end - start) + bytes.toString('utf8', start, end).length,
    offset,
  );
  const kind = offset === single ? 'ISO-8859-1' : 'UTF-8';
  const cause = `it is mixed, part ISO-8859-1 and part UTF-8: the byte ${hex(bytes.subarray(offset, offset + 1))} is ${kind}, probably pasted in`;
  return {
    index: index - Number(bomLength(bytes) > 0),
    subject: MIXED,
    cause,
    isCertain: wanted !== undefined,
  };
}

/** Any bytes decode in most code pages, so only UTF-8 and undefined bytes give a wrong declaration away. */
function inCodePage(bytes: Buffer, text: string): Mismatch | undefined {
  const undefinedAt = text.indexOf('\ufffd');
  if (isUtf8(bytes) && (undefinedAt >= 0 || /[^\0-\x7f].*[^\0-\x7f]/s.test(bytes.toString())))
    return {
      index: text.search(/[^\0-\x7f]/),
      subject: 'UTF-8',
      cause: 'it was saved as UTF-8',
      isCertain: false,
    };
  if (undefinedAt < 0) return undefined;
  return {
    index: undefinedAt,
    subject: 'undefined',
    cause: 'the bytes here mean nothing in that encoding',
    isCertain: false,
  };
}

/** Western text has an accent here and there. Other scripts are high bytes all through. */
function foreignRun(text: string): number {
  for (const { 0: run, index } of text.matchAll(/[^\0-\x7f]{5,}/g)) if (new Set(run).size >= 4) return index;
  return -1;
}

function mismatchFinding(
  { path, decoded, declared }: EncodedFile,
  { index, subject, cause, isCertain }: Mismatch,
): Finding {
  const position = positionAt(decoded.text, index);
  const place = { path, ...position };
  const why = subject === MIXED ? cause.replace(':', `, at line ${position.line}:`) : cause;
  const extra = { subject: `${declared?.encoding} ${subject.replace(/,.*/, '')}` };
  if (!declared) {
    const message = `This file is not UTF-8, and ${why}. Save it as UTF-8, or ${DECLARE}.`;
    return finding('encoding-mismatch', place, message, {
      ...extra,
      severity: subject === MIXED ? 'error' : 'warning',
    });
  }
  const label = encodingLabel(declared.encoding);
  const lost = isCertain ? firstUnencodable(decoded.text, declared.encoding) : undefined;
  const advice = lost ? `Converting it would lose "${lost}": replace that, or` : `Save it as ${label}, or`;
  const fix = isCertain && !lost ? ({ kind: 'recode', to: declared.encoding } as const) : undefined;
  const message = `This file is declared ${label} by ${declared.by}, but ${why}. ${advice} ${DECLARE}.`;
  return finding('encoding-mismatch', place, message, { ...extra, fix });
}

/** One finding for each such character, where it first stands. */
function windowsCharacters({ path, bytes, decoded: { text, encoding }, declared }: EncodedFile): Finding[] {
  if (encoding !== WINDOWS_1252 || declared?.encoding === WINDOWS_1252) return [];
  return [...new Set(bytes.filter((byte) => byte >= 0x80 && byte <= 0x9f))].map((byte) => {
    const index = bytes.indexOf(byte);
    const character = text.charAt(index);
    const times = text.split(character).length - 1;
    const reading = encodeAs(character, LATIN_1)
      ? 'means nothing in Windows-1252 either'
      : `is read as Windows-1252's "${character}"`;
    const message = `The byte ${hex(Buffer.of(byte))}${times > 1 ? `, used ${count(times, 'time')},` : ''} is not ISO-8859-1 text, and ${reading}. Replace it, or declare windows-1252, or the code page that this file is really in, under "encodings".`;
    return finding('encoding-windows-1252', { path, ...positionAt(text, index) }, message, {
      subject: character,
    });
  });
}

function characterAt(text: string, index: number): string {
  return String.fromCodePoint(text.codePointAt(index) ?? 0);
}

function hex(bytes: Buffer): string {
  return Array.from(bytes, (byte) => `0x${byte.toString(16).toUpperCase()}`).join(' ');
}
