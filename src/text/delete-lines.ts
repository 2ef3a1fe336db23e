import { bomLength, type Decoded } from './decode.js';
import { encodeAs, isWide } from './encodings.js';

/** The bytes less the numbered lines. Nothing is encoded anew, so every other byte stays, and a BOM outlives its line. */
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
