import { MIB } from '../core/limits.js';

/** What GitHub takes. docs/contributing/github.md says how each limit is met. */
export const GITHUB = {
  pageSize: 100,
  annotationsPerRequest: 50,
  /** GitHub states no such limit, but more would spend the budget of requests on notes that nobody reads. */
  annotationsPerRun: 1000,
  annotationBytes: 64_000,
  titleBytes: 255,
  /** Documented as characters, and enforced as bytes. */
  summaryBytes: 65_535,
  commentBytes: 60_000,
  assetsPerRelease: 1000,
  assetBytes: 2048 * MIB - 1,
  /** The text and the files that Galley puts into one request for a tree. GitHub times out on large trees. */
  inlineBytes: 4 * MIB,
  inlineFiles: 200,
  requestTimeoutMs: 60_000,
  /** For an asset or a file in Git LFS. */
  transferTimeoutMs: 30 * 60_000,
  /** How long a delivery can be sent again: three days, or seven on GitHub Enterprise Server. */
  redeliveryMs: 7 * 24 * 3_600_000,
} as const;

/** The text within a number of UTF-8 bytes. One that is cut, always between characters, ends with `mark`. */
export function fitBytes(text: string, limit: number, mark = '…'): string {
  const bytes = Buffer.from(text);
  // The trip through bytes also replaces a lone surrogate, which JSON for GitHub must not hold.
  if (bytes.length <= limit) return bytes.toString();
  let end = limit - Buffer.byteLength(mark);
  while (isContinuation(bytes.readUInt8(end))) end--;
  return bytes.toString('utf8', 0, end) + mark;
}

export function fitMarkdown(text: string, limit: number): string {
  return fitBytes(text, limit, '\n\n… The rest was cut, because GitHub takes no more.');
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}
