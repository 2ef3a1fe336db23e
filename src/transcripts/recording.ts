import { decode, encode } from '../text/decode.js';
import { UTF_8, UTF_8_BOM } from '../text/encodings.js';
import { splitLines, withoutLineEnd } from '../text/lines.js';

/** A transcript's text with LF line ends, so that a recording made on one system holds on another. */
export function decodeTranscript(bytes: Buffer, declared: string | undefined): string {
  return decode(bytes, declared).text.replaceAll('\r\n', '\n');
}

/**
 * The printed text, in which the nth line that matches a mask is replaced by the recording's nth line that
 * matches the same mask. So masked lines neither fail a run nor show in its diff.
 */
export function withMaskedLines(printed: string, recorded: string, masks: readonly string[]): string {
  if (masks.length === 0) return printed;
  const patterns = masks.map((mask) => new RegExp(mask));
  const maskOf = (line: string): number =>
    patterns.findIndex((pattern) => pattern.test(withoutLineEnd(line)));
  const recordedMatches = patterns.map((): string[] => []);
  for (const line of splitLines(recorded).reverse())
    recordedMatches[maskOf(line)]?.push(withoutLineEnd(line));
  return splitLines(printed)
    .map(
      (line) =>
        (recordedMatches[maskOf(line)]?.pop() ?? withoutLineEnd(line)) +
        line.slice(withoutLineEnd(line).length),
    )
    .join('');
}

/** The output as its recording should hold it: with the BOM and line ends of the one that it replaces. */
export function encodeRecording(
  output: Buffer,
  old: Buffer | undefined,
  declared: string | undefined,
): Buffer {
  const fresh = decode(output, declared);
  const before = old && decode(old, declared);
  const isCrlf = before?.text.includes('\r\n') && !/(?<!\r)\n/.test(before.text);
  const text = isCrlf ? fresh.text.replace(/\r?\n/g, '\r\n') : fresh.text;
  const bomEncoding = before?.bom ? before.encoding : declared === UTF_8_BOM && UTF_8;
  if (bomEncoding) return encode({ text, encoding: bomEncoding, bom: true }) ?? output;
  return isCrlf ? (encode({ ...fresh, text }) ?? output) : output;
}
