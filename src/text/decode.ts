import { isAscii, isUtf8 } from 'node:buffer';
import {
  BYTE_ORDER_MARKS,
  decodeAs,
  encodeAs,
  isUtf8Name,
  isWestern,
  isWide,
  LATIN_1,
  UTF_8,
  WINDOWS_1252,
} from './encodings.js';
import { parseLfsPointer } from './lfs-pointer.js';

/** The encoding of a file that is part UTF-8 and part ISO-8859-1. It can be read, but not written. */
export const MIXED = 'mixed';

export interface Decoded {
  /** The text without its BOM. Line ends are as they were. */
  readonly text: string;
  /** The encoding that the bytes turned out to have. */
  readonly encoding: string;
  readonly bom: boolean;
}

const SEQUENCE = '[\\xc2-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf4][\\x80-\\xbf]{3}';

/**
 * UTF-8 among single bytes. A lone pair such as C9 BB is as likely "É»" as one character, so a pair counts
 * only where it gives a Western letter or sign, or stands next to another sequence.
 */
const LIKELY_UTF_8 = new RegExp(
  `(?:${SEQUENCE}){2,}|[\\xc2\\xc3][\\x80-\\xbf]|\\xc5\\x93|\\xe2[\\x80-\\xbf]{2}|\\xef\\xbf\\xbd|\\xf0\\x9f[\\x80-\\xbf]{2}`,
  'g',
);
const ANY_UTF_8 = new RegExp(SEQUENCE, 'g');

/**
 * The one place where bytes become text. A BOM outranks the declared encoding; with neither, valid UTF-8 is
 * UTF-8 and the rest is ISO-8859-1. Two corrections keep garbage out of every output: UTF-8 that is declared
 * a legacy encoding is read as UTF-8, and the bytes 0x80 to 0x9F are read as Windows-1252.
 */
export function decode(bytes: Buffer, declared?: string): Decoded {
  const marked = encodingByBom(bytes);
  const body = bytes.subarray(bomLength(bytes));
  const encoding =
    marked ?? (declared && isWide(declared) ? undefined : detectUtf16WithoutBom(bytes)) ?? declared;
  return { ...decodeBody(body, encoding), bom: marked !== undefined };
}

function decodeBody(bytes: Buffer, declared: string | undefined): Omit<Decoded, 'bom'> {
  const isUnicode = isUtf8Name(declared);
  const isWesternOrAscii = isWestern(declared) || declared === 'us-ascii';
  // Text with no NUL and a line end is not UTF-16, whatever is declared.
  const isMisdeclared =
    declared !== undefined && isWide(declared) && !bytes.includes(0) && bytes.includes(0x0a);
  if (declared !== undefined && !isUnicode && !isWesternOrAscii && !isMisdeclared) {
    const text = decodeAs(bytes, declared);
    return isSavedAsUtf8(bytes, declared, text)
      ? { text: bytes.toString(), encoding: UTF_8 }
      : { text, encoding: declared };
  }
  if (isAscii(bytes))
    return { text: bytes.toString('latin1'), encoding: isWesternOrAscii ? (declared ?? UTF_8) : UTF_8 };
  if (isUtf8(bytes)) return { text: bytes.toString(), encoding: UTF_8 };

  const runs = utf8Runs(bytes, isUnicode);
  let text = '';
  let end = 0;
  for (const run of runs) {
    text +=
      decodeAs(bytes.subarray(end, run.start), WINDOWS_1252) + bytes.toString('utf8', run.start, run.end);
    end = run.end;
  }
  text += decodeAs(bytes.subarray(end), WINDOWS_1252);
  if (runs.length > 0) return { text, encoding: MIXED };
  const isWindows = declared === WINDOWS_1252 || bytes.some((byte) => byte >= 0x80 && byte <= 0x9f);
  return { text, encoding: isWindows ? WINDOWS_1252 : LATIN_1 };
}

/**
 * Whether bytes that are declared a code page, and give `text` in it, are UTF-8 beyond doubt. A word or two of GBK or
 * Cyrillic can be valid UTF-8 by chance, but only as a few two-byte characters, and seldom the code page's own.
 */
function isSavedAsUtf8(bytes: Buffer, declared: string, text: string): boolean {
  if (isAscii(bytes) || bytes.includes(0) || isWide(declared) || !isUtf8(bytes)) return false;
  const characters = [...new Set(bytes.toString().match(/[^\0-\x7f]/gu))];
  const isSingleByte = text.length === bytes.length;
  return (
    text.includes('\ufffd') ||
    characters.length > 3 ||
    characters.some((character) => character > '\u07ff') ||
    (isSingleByte && encodeAs(characters.join(''), declared) !== undefined)
  );
}

/** The stretches of UTF-8 in bytes that are not all UTF-8. */
export function utf8Runs(bytes: Buffer, expected: boolean): { start: number; end: number }[] {
  return [...bytes.toString('latin1').matchAll(expected ? ANY_UTF_8 : LIKELY_UTF_8)]
    .map((match) => ({ start: match.index, end: match.index + match[0].length }))
    .filter(({ start, end }) => isUtf8(bytes.subarray(start, end)));
}

/** Writes text the way a file was written, or gives undefined where that would lose a character. */
export function encode({ text, encoding, bom }: Decoded): Buffer | undefined {
  return encoding === MIXED ? undefined : encodeAs(bom ? `\ufeff${text}` : text, encoding);
}

export function bomLength(bytes: Buffer): number {
  return BYTE_ORDER_MARKS.get(encodingByBom(bytes) ?? '')?.length ?? 0;
}

/** As git decides it, by a NUL near the start, except that UTF-16 and UTF-32 are text. An LFS pointer is not. */
export function isBinary(bytes: Buffer): boolean {
  if (/^%PDF-\d/.test(bytes.toString('latin1', 0, 6)) || parseLfsPointer(bytes)) return true;
  return bytes.subarray(0, 8000).includes(0) && !encodingByBom(bytes) && !detectUtf16WithoutBom(bytes);
}

function encodingByBom(bytes: Buffer): string | undefined {
  return [...BYTE_ORDER_MARKS].find(([, mark]) => mark.equals(bytes.subarray(0, mark.length)))?.[0];
}

/** UTF-16 with no BOM shows itself as mostly printable ASCII with a NUL beside each character. */
function detectUtf16WithoutBom(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 1000);
  if (bytes.length < 4 || bytes.length % 2 || !start.includes(0)) return undefined;
  return ['utf-16le', 'utf-16be'].find((encoding) => {
    const text = (encoding === 'utf-16le' ? start : Buffer.from(start).swap16()).toString('utf16le');
    const ascii = text.match(/[\t\r\n -~]/g)?.length ?? 0;
    return ascii > text.length * 0.6 && !/[^\P{Cc}\t\r\n\f]/u.test(text);
  });
}

/** Git's other sign of a binary file: more than one control character in 128. ESC and a DOS end mark are text. */
export function hasControls(text: string): boolean {
  const controls =
    text
      .match(/[^\b\t\n\v\f\r -~\x80-\uffff]/g)
      ?.filter((character) => character !== '\x1b' && character !== '\x1a').length ?? 0;
  return (text.length - controls) >> 7 < controls;
}
