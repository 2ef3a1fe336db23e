import { posix } from 'node:path';

const BY_EXTENSION: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '.apng': 'image/apng',
    '.avif': 'image/avif',
    '.bmp': 'image/bmp',
    '.css': 'text/css',
    '.flac': 'audio/flac',
    '.gif': 'image/gif',
    '.htm': 'text/html',
    '.html': 'text/html',
    '.ico': 'image/x-icon',
    '.jpeg': 'image/jpeg',
    '.jpg': 'image/jpeg',
    '.js': 'text/javascript',
    '.m4a': 'audio/mp4',
    '.mjs': 'text/javascript',
    '.mp3': 'audio/mpeg',
    '.mp4': 'video/mp4',
    '.oga': 'audio/ogg',
    '.ogg': 'audio/ogg',
    '.ogv': 'video/ogg',
    '.otf': 'font/otf',
    '.pdf': 'application/pdf',
    '.png': 'image/png',
    '.svg': 'image/svg+xml',
    '.tif': 'image/tiff',
    '.tiff': 'image/tiff',
    '.ttf': 'font/ttf',
    '.vtt': 'text/vtt',
    '.wav': 'audio/wav',
    '.webm': 'video/webm',
    '.webp': 'image/webp',
    '.woff': 'font/woff',
    '.woff2': 'font/woff2',
  }),
);

const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\x89PNG/, '.png'],
  [/^\xff\xd8\xff/, '.jpg'],
  [/^GIF8[79]a/, '.gif'],
  [/^RIFF.{4}WEBP/s, '.webp'],
  [/^(?:\xef\xbb\xbf)?\s*(?:<[?!][^>]*>\s*)*<svg[\s>]/, '.svg'],
];

/** The extension that a file should have. An image's type is read from its bytes, since its name is often wrong. */
export function trueExtension(path: string, bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 1000);
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1] ?? posix.extname(path).toLowerCase();
}

export function mediaTypeOf(path: string, bytes: Buffer): string {
  return BY_EXTENSION.get(trueExtension(path, bytes)) ?? 'application/octet-stream';
}
