import { createHash } from 'node:crypto';
import { posix } from 'node:path';

/** One file of a release. */
export interface Asset {
  /** Plain ASCII, so that GitHub keeps it. */
  readonly name: string;
  readonly bytes: Buffer;
  /** In hexadecimal. */
  readonly sha256: string;
  readonly contentType: string;
}

export const CHECKSUMS = 'SHA256SUMS';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.zip': 'application/zip',
  '.gz': 'application/gzip',
  '.html': 'text/html',
  '.xhtml': 'application/xhtml+xml',
  '.pdf': 'application/pdf',
  '.epub': 'application/epub+zip',
  '.odt': 'application/vnd.oasis.opendocument.text',
  '.ps': 'application/postscript',
  '.tex': 'application/x-tex',
  '.dvi': 'application/x-dvi',
  '.xml': 'application/xml',
};

export function asset(name: string, bytes: Buffer): Asset {
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  return { name, bytes, sha256, contentType: CONTENT_TYPES[posix.extname(name)] ?? 'text/plain' };
}

/** The assets, and after them the list that `sha256sum --check` reads. */
export function withChecksums(assets: readonly Asset[]): Asset[] {
  const list = assets.map(({ sha256, name }) => `${sha256}  ${name}\n`).join('');
  return [...assets, asset(CHECKSUMS, Buffer.from(list))];
}
