import { isAscii, isUtf8 } from 'node:buffer';
import { type Decoded, decode, MIXED } from './decode.js';
import {
  decodeAs,
  encodingLabel,
  encodingNamed,
  isUtf8Name,
  isWestern,
  isWide,
  LATIN_1,
  UTF_8,
  WINDOWS_1252,
} from './encodings.js';
import { detectLanguage } from './languages.js';
import type { Range } from './literals/literals.js';

/** The place where a file names its own encoding. The range is that of the name. */
export interface OwnEncoding extends Range {
  /** Undefined if Galley does not know the name. */
  readonly encoding: string | undefined;
  /** The kind of declaration, as a message names it. */
  readonly by: string;
  /** Browsers read ISO-8859-1 as Windows-1252. Other parsers do not. */
  readonly isForBrowsers: boolean;
  readonly isComment: boolean;
}

/** Browsers look at the first 1024 bytes, and start again if they meet a `meta` element later. */
const HEAD_LENGTH = 8192;

const CODING_COMMENT = 'its coding comment';
const XML_DECLARATION = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)/d;
const CSS_CHARSET = /^@charset "([\w.:-]+)";/d;
const HTML_META = /<meta\s[^<>]*?\bcharset\s*=\s*["']?([\w.:-]+)/di;
const PYTHON_CODING = /^(?:[ \t\f]*(?:#.*)?\r?\n)??[ \t\f]*#.*?coding[:=][ \t]*([\w.-]+)/d;
const RUBY_CODING = /^(?:#!.*\r?\n)?[ \t]*#.*?coding[ \t]*[:=][ \t]*([\w.-]+)/di;

/** The XML declaration, HTML `meta` element, CSS `@charset`, or coding comment of Python or Ruby. */
export function findOwnEncoding(path: string, text: string): OwnEncoding | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  if (!/coding|charset/i.test(head)) return undefined;
  const find = (
    pattern: RegExp,
    by: string,
    isForBrowsers: boolean,
    within = head,
  ): OwnEncoding | undefined => {
    const [start, end] = pattern.exec(within)?.indices?.[1] ?? [];
    if (start === undefined || end === undefined) return undefined;
    // Emacs adds the line ends to the name, and Python and Ruby accept that.
    const name = head.slice(start, end).replace(/-(?:unix|dos|mac)$|^iso-(?=latin)/gi, '');
    return { start, end, by, isForBrowsers, isComment: by === CODING_COMMENT, encoding: encodingNamed(name) };
  };

  if (head.startsWith('<?xml')) return find(XML_DECLARATION, 'its XML declaration', false);
  if (/\.(?:css|scss|less)$/i.test(path)) return find(CSS_CHARSET, 'its @charset rule', true);
  if (/\.x?html?$/i.test(path)) {
    const withoutComments = head.replace(/<!--[\s\S]*?(?:-->|$)/g, (comment) => ' '.repeat(comment.length));
    return find(HTML_META, 'its meta element', true, withoutComments);
  }
  const { strings } = detectLanguage(path, head) ?? {};
  if (strings !== 'python' && strings !== 'ruby') return undefined;
  return find(strings === 'python' ? PYTHON_CODING : RUBY_CODING, CODING_COMMENT, false);
}

/**
 * Like `decode`, but an encoding that the file names itself outranks the declared one. The name is passed over
 * only where the bytes plainly contradict it: by a BOM, or by being or not being valid UTF-8.
 */
export function decodeFile(path: string, bytes: Buffer, declared?: string): Decoded {
  const plain = decode(bytes, declared);
  const own = plain.bom || isWide(plain.encoding) ? undefined : findOwnEncoding(path, plain.text);
  if (!own?.encoding || isWide(own.encoding) || isAscii(bytes)) return plain;
  if (isUtf8Name(own.encoding) || own.encoding === 'us-ascii')
    return isUtf8(bytes) ? decode(bytes, UTF_8) : plain;

  const named = decode(bytes, own.encoding);
  if (named.encoding === UTF_8 || (named.encoding !== MIXED && !isWestern(own.encoding))) return named;
  const hasWindowsBytes = bytes.some((byte) => byte >= 0x80 && byte <= 0x9f);
  const encoding = own.isForBrowsers && hasWindowsBytes ? WINDOWS_1252 : own.encoding;
  return { text: decodeAs(bytes, encoding), encoding, bom: false };
}

/** Whether the file was read in the encoding that it names. */
export function isReadAsNamed({ encoding }: Pick<Decoded, 'encoding'>, own: OwnEncoding): boolean {
  if (own.encoding === undefined) return false;
  // The names UTF-16 and UTF-32 stand for either byte order.
  if (isWide(encoding)) return own.encoding.slice(0, 6) === encoding.slice(0, 6);
  if (isUtf8Name(own.encoding)) return encoding === UTF_8;
  return own.encoding === encoding || (own.encoding === LATIN_1 && encoding === WINDOWS_1252);
}

/** The text with its own name for its encoding changed, if it has one that says something else. */
export function renameOwnEncoding(path: string, text: string, encoding: string): string {
  const own = findOwnEncoding(path, text);
  const wanted = isUtf8Name(encoding) ? UTF_8 : encoding;
  if (!own || own.encoding === wanted) return text;
  // Galley writes a BOM with UTF-16 and UTF-32, and their names then carry no byte order.
  const label = isWide(wanted) ? wanted.slice(0, 6).toUpperCase() : encodingLabel(wanted);
  const isLowerCase = !/[A-Z]/.test(text.slice(own.start, own.end));
  return text.slice(0, own.start) + (isLowerCase ? label.toLowerCase() : label) + text.slice(own.end);
}
