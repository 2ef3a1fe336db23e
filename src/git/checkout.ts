import { decode, hasControls } from '../text/decode.js';
import { decodeAs, encodeAs, encodingNamed, isWide } from '../text/encodings.js';
import type { Attributes } from './attributes.js';

// Git's conversions between a blob and the file on disk, as .gitattributes alone decides them.

/** The encoding that git checks a file out in, where that is not the blob's own. */
export function workingTreeEncoding(attributes: Attributes): string | undefined {
  const name = attributes['working-tree-encoding'];
  return typeof name === 'string' ? encodingNamed(name.replace(/-BOM$/i, '')) : undefined;
}

export function checkOut(blob: Buffer, attributes: Attributes): Buffer {
  const mode = textMode(attributes);
  const isLeftAlone = mode === 'auto' && (blob.includes(0x0d) || looksBinary(blob));
  const bytes = mode && attributes.eol === 'crlf' && !isLeftAlone ? replace(blob, /\r?\n/g, '\r\n') : blob;
  const encoding = workingTreeEncoding(attributes);
  if (!encoding || bytes.length === 0) return bytes;
  const wantsBom = /^UTF-?(?:16|32)(?:$|.*-BOM$)/i.test(String(attributes['working-tree-encoding']));
  return encodeAs((wantsBom ? '\ufeff' : '') + bytes.toString(), encoding) ?? bytes;
}

interface CheckInOptions {
  /** The user's `core.autocrlf`, where the bytes come from a disk that it may have converted. */
  readonly autocrlf?: boolean;
  /** The file's present blob. Under `text=auto`, git keeps CRLF in a file that is stored with it. */
  readonly stored?: () => Promise<Buffer>;
}

export async function checkIn(
  file: Buffer,
  attributes: Attributes,
  options: CheckInOptions = {},
): Promise<Buffer> {
  const encoding = workingTreeEncoding(attributes);
  const bytes = encoding ? Buffer.from(recode(file, encoding)) : file;
  const mode = textMode(attributes) ?? (options.autocrlf && 'auto');
  if (!mode || !bytes.includes('\r\n')) return bytes;
  if (mode === 'auto' && (looksBinary(bytes) || (await options.stored?.())?.includes('\r\n'))) return bytes;
  return replace(bytes, /\r\n/g, '\n');
}

function recode(file: Buffer, encoding: string): string {
  return isWide(encoding) ? decode(file, encoding).text : decodeAs(file, encoding);
}

function textMode({ text, crlf, eol }: Attributes): boolean | 'auto' | undefined {
  const value = text ?? crlf;
  if (value === undefined) return eol === 'lf' || eol === 'crlf' ? true : undefined;
  return value === 'auto' ? 'auto' : value !== false;
}

/** Git's own test: a NUL, a lone CR, or many control characters. */
function looksBinary(bytes: Buffer): boolean {
  const text = bytes.toString('latin1');
  return /\0|\r(?!\n)/.test(text) || hasControls(text);
}

function replace(bytes: Buffer, pattern: RegExp, replacement: string): Buffer {
  return Buffer.from(bytes.toString('latin1').replace(pattern, replacement), 'latin1');
}
