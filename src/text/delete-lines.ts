import { bomLength, type Decoded } from './decode.js';
import { encodeAs, isWide } from './encodings.js';

/** Deletes lines by number. Nothing is encoded again, so every other byte stays, and so does a BOM. */
export function deleteLines(bytes: Buffer, { text, encoding }: Decoded, lines: ReadonlySet<number>): Buffer {
  const lineEnd = text.includes('\n') ? '\n' : '\r';
  const newline = (isWide(encoding) && encodeAs(lineEnd, encoding)) || Buffer.from(lineEnd);
  let start = bomLength(bytes);
  const kept = [bytes.subarray(0, start)];
  for (let line = 1; start < bytes.length; line++) {
    let found = bytes.indexOf(newline, start);
    while (found >= 0 && found % newline.length) found = bytes.indexOf(newline, found + 1);
    const end = found < 0 ? bytes.length : found + newline.length;
    if (!lines.has(line)) kept.push(bytes.subarray(start, end));
    start = end;
  }
  return Buffer.concat(kept);
}
