import { type FindingDraft, spanOf } from '../core/finding.js';
import { count } from '../core/words.js';
import { findOwnEncoding } from '../text/decode-file.js';
import { detectEncodingMismatch } from '../text/detect-encoding-mismatch.js';
import { encodeAs, hexBytes, LATIN_1, WINDOWS_1252 } from '../text/encodings.js';
import { positionAt } from '../text/lines.js';
import { defineRule } from './support/rule.js';

export const encodingWindows1252 = defineRule({
  id: 'encoding-windows-1252',
  level: 'warning',
  summary: 'ISO-8859-1 text holds Windows-1252 bytes.',

  checkFile: ({ path, bytes, readings }) =>
    readings.flatMap(({ decoded, declared }) => {
      if (decoded.encoding !== WINDOWS_1252 || declared?.encoding === WINDOWS_1252) return [];
      if (findOwnEncoding(path, decoded.text)?.encoding) return [];
      // A file that is in the wrong encoding altogether has a finding for that.
      if (detectEncodingMismatch(bytes, decoded, declared?.encoding)) return [];
      const windowsBytes = new Set(bytes.filter((byte) => byte >= 0x80 && byte <= 0x9f));
      return [...windowsBytes].map((byte) => describeByte(path, decoded.text, byte, bytes.indexOf(byte)));
    }),
});

/** One finding for each such byte, where it is first used. */
function describeByte(path: string, text: string, byte: number, index: number): FindingDraft {
  const character = text.charAt(index);
  const times = text.split(character).length - 1;
  const uses = times > 1 ? `, used ${count(times, 'time')},` : '';
  const reading = encodeAs(character, LATIN_1)
    ? 'means nothing in Windows-1252 either'
    : `is read as Windows-1252's "${character}"`;
  return {
    place: spanOf({ path, ...positionAt(text, index) }, character),
    problem: `The byte ${hexBytes(Buffer.of(byte))}${uses} is not ISO-8859-1 text, and ${reading}.`,
    advice:
      'Replace it, or declare windows-1252, or the code page that this file is really in, under "encodings".',
    subject: character,
  };
}
