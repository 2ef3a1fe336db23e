import type { DeclaredEncoding } from '../config/file-settings.js';
import { createFinding, type Finding } from '../core/finding.js';
import { count } from '../core/words.js';
import { type Decoded, MIXED } from '../text/decode.js';
import { detectEncodingMismatch, type Mismatch } from '../text/detect-encoding-mismatch.js';
import {
  encodeAs,
  encodingLabel,
  firstUnencodable,
  hexBytes,
  LATIN_1,
  WINDOWS_1252,
} from '../text/encodings.js';
import { positionAt } from '../text/lines.js';

interface EncodedFile {
  readonly path: string;
  readonly bytes: Buffer;
  readonly decoded: Decoded;
  readonly declared: DeclaredEncoding | undefined;
}

const DECLARE = 'declare its true encoding under "encodings"';

export function encodingFindings(file: EncodedFile): Finding[] {
  const mismatch = detectEncodingMismatch(file.bytes, file.decoded, file.declared?.encoding);
  return mismatch ? [mismatchFinding(file, mismatch)] : windowsCharacters(file);
}

function mismatchFinding(
  { path, decoded: { text }, declared }: EncodedFile,
  { index, subject: kind, cause, isCertain }: Mismatch,
): Finding {
  const place = { path, ...positionAt(text, index) };
  const subject = `${declared?.encoding} ${kind}`;
  if (!declared) {
    const message = `This file is not UTF-8, and ${cause}. Save it as UTF-8, or ${DECLARE}.`;
    const severity = kind === MIXED ? 'error' : 'warning';
    return createFinding('encoding-mismatch', place, message, { subject, severity });
  }
  const label = encodingLabel(declared.encoding);
  const problem = `This file is declared ${label} by ${declared.by}, but ${cause}.`;
  // To follow the include would be to break the file's own declaration.
  if (declared.overrules) {
    const message = `${problem} Correct the include's encoding=, since ${declared.overrules.by} declares ${encodingLabel(declared.overrules.encoding)}.`;
    return createFinding('encoding-mismatch', place, message, { subject });
  }
  const lost = isCertain ? firstUnencodable(text, declared.encoding) : undefined;
  const convert = lost ? `Converting it would lose "${lost}": replace that` : `Save it as ${label}`;
  const fix = isCertain && !lost ? ({ kind: 'recode', to: declared.encoding } as const) : undefined;
  const redeclare = declared.by === '.editorconfig' ? DECLARE : 'declare its true encoding there';
  return createFinding('encoding-mismatch', place, `${problem} ${convert}, or ${redeclare}.`, {
    subject,
    fix,
  });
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
    const message = `The byte ${hexBytes(Buffer.of(byte))}${times > 1 ? `, used ${count(times, 'time')},` : ''} is not ISO-8859-1 text, and ${reading}. Replace it, or declare windows-1252, or the code page that this file is really in, under "encodings".`;
    return createFinding('encoding-windows-1252', { path, ...positionAt(text, index) }, message, {
      subject: character,
    });
  });
}
