import { isAscii, isUtf8 } from 'node:buffer';
import { ANOTHER_CODE_PAGE, foreignIndex } from './code-pages.js';
import { bomLength, type Decoded, MIXED, utf8Runs } from './decode.js';
import {
  decodeAs,
  encodeAs,
  encodingLabel,
  hexBytes,
  isUtf8Name,
  isWestern,
  isWide,
  UTF_8,
  UTF_8_BOM,
  WINDOWS_1252,
} from './encodings.js';
import { positionAt } from './lines.js';

/** Where a file's bytes first disagree with its declared encoding, as an index into the text, and the likely cause. */
export interface Mismatch {
  readonly index: number;
  readonly subject: string;
  readonly cause: string;
  /** Whether the text was read right for certain, and not by a guess, so that it can be converted. */
  readonly isCertain: boolean;
}

/** The subject of a mismatch whose bytes are in some code page that nothing names. */
export const CODE_PAGE = 'code page';

/** `wanted` is the declared encoding, where there is one. */
export function detectEncodingMismatch(
  bytes: Buffer,
  decoded: Decoded,
  wanted: string | undefined,
): Mismatch | undefined {
  const { text, encoding, bom } = decoded;
  if (encoding === MIXED) return checkMixedEncodings(bytes.subarray(bomLength(bytes)), text, wanted);
  if (isWide(encoding)) {
    // The name `utf-16` stands for either byte order, and Galley knows it as little-endian.
    const fits =
      wanted === undefined || wanted === encoding || (bom && wanted === encoding.replace('be', 'le'));
    return fits ? undefined : { ...savedAs(encodingLabel(encoding)), isCertain: bom };
  }
  if (wanted !== undefined && isWide(wanted))
    return bytes.length > 0
      ? { ...savedAs(encodingLabel(encoding)), isCertain: encoding === UTF_8 }
      : undefined;
  if (encoding === UTF_8) return checkUtf8(decoded, wanted);
  if (!isWestern(encoding)) return checkCodePage(bytes, decoded);
  return isWestern(wanted) ? undefined : checkSingleBytes(bytes, decoded, wanted);
}

function savedAs(name: string): Mismatch {
  return { index: 0, subject: name, cause: `it was saved as ${name}`, isCertain: true };
}

function checkUtf8({ text, bom }: Decoded, wanted: string | undefined): Mismatch | undefined {
  // U+FFFD is the mark of an earlier loss, which another rule reports.
  const first = /[^\0-\x7f\ufffd]/u.exec(text);
  if (wanted === UTF_8_BOM && !bom && text !== '') return savedAs('UTF-8 with no BOM');
  if (wanted === undefined || isUtf8Name(wanted)) return undefined;
  if (bom) return savedAs('UTF-8 with a BOM');
  if (!first) return undefined;
  const cause = `it was saved as UTF-8, as "${first[0]}" shows (${hexBytes(Buffer.from(first[0]))})`;
  return { ...savedAs('UTF-8'), index: first.index, cause };
}

function checkSingleBytes(bytes: Buffer, { text, encoding }: Decoded, wanted?: string): Mismatch | undefined {
  const body = bytes.subarray(bomLength(bytes));
  const foreign = foreignIndex(text);
  if (foreign >= 0) return unknownCodePageAt(foreign, body[foreign]);
  if (wanted === undefined) return undefined;
  const index = text.search(/[^\0-\x7f]/);
  const cause = `the byte ${hexBytes(body.subarray(index, index + 1))} is "${text[index]}" in ${encodingLabel(encoding)}, so it was probably saved as that`;
  // Czech in Windows-1250 reads as Western letters too.
  return { index, subject: 'single bytes', cause, isCertain: false };
}

function unknownCodePageAt(index: number, byte = 0): Mismatch {
  const cause = `from the byte ${hexBytes(Buffer.of(byte))} on it ${ANOTHER_CODE_PAGE}`;
  return { index, subject: CODE_PAGE, cause, isCertain: false };
}

/** Blames the encoding that is not the declared one. With no declaration, it blames the one that appears second. */
function checkMixedEncodings(bytes: Buffer, text: string, wanted: string | undefined): Mismatch {
  const runs = utf8Runs(bytes, isUtf8Name(wanted));
  const indexOf = (offset: number): number =>
    runs
      .filter(({ start }) => start < offset)
      .reduce(
        (sum, { start, end }) => sum - (end - start) + bytes.toString('utf8', start, end).length,
        offset,
      );
  const singles = Buffer.from(bytes);
  for (const { start, end } of runs) singles.fill(' ', start, end);

  // Some pairs of any two-byte code page are UTF-8 by chance.
  const foreign = foreignIndex(decodeAs(singles, WINDOWS_1252));
  if (foreign >= 0) return unknownCodePageAt(indexOf(foreign), bytes[foreign]);

  const single = singles.findIndex((byte) => byte > 0x7f);
  const multiple = runs[0]?.start ?? 0;
  const offset = isUtf8Name(wanted) || (wanted === undefined && single > multiple) ? single : multiple;
  const index = indexOf(offset);
  const culprit = `the byte ${hexBytes(bytes.subarray(offset, offset + 1))} is ${offset === single ? 'ISO-8859-1' : 'UTF-8'}`;
  const cause = `it is mixed, part ISO-8859-1 and part UTF-8, at line ${positionAt(text, index).line}: ${culprit}, probably pasted in`;
  return { index, subject: MIXED, cause, isCertain: isWestern(wanted) };
}

/** Any bytes decode in most code pages, so only UTF-8 and undefined bytes give a wrong declaration away. */
function checkCodePage(bytes: Buffer, { text, encoding }: Decoded): Mismatch | undefined {
  if (isAscii(bytes)) return undefined;
  const asUtf8 = isUtf8(bytes) ? bytes.toString() : '';
  const isSingleByte = text.length === bytes.length;
  if (/[^\0-\x7f].*[^\0-\x7f]/s.test(asUtf8) && (isSingleByte || encodeAs(asUtf8, encoding))) {
    const cause = 'its bytes are valid UTF-8, so it was probably saved as that';
    return { index: text.search(/[^\0-\x7f]/), subject: 'UTF-8', cause, isCertain: false };
  }
  const index = text.indexOf('\ufffd');
  const cause = 'the bytes here mean nothing in that encoding';
  return index < 0 ? undefined : { index, subject: 'undefined', cause, isCertain: false };
}
