import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { once } from '../core/collections.js';

export const UTF_8 = 'utf-8';
/** UTF-8 that must start with a BOM, as `.editorconfig` names it. */
export const UTF_8_BOM = 'utf-8-bom';
export const LATIN_1 = 'iso-8859-1';
export const WINDOWS_1252 = 'windows-1252';

const ALIASES: Readonly<Record<string, string>> = {
  utf8: UTF_8,
  utf8bom: UTF_8_BOM,
  utf8sig: UTF_8_BOM,
  bomutf8: UTF_8,
  latin1: LATIN_1,
  l1: LATIN_1,
  iso88591: LATIN_1,
  cp1252: WINDOWS_1252,
  windows1252: WINDOWS_1252,
  ascii: 'us-ascii',
  usascii: 'us-ascii',
  utf16: 'utf-16le',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  utf32: 'utf-32le',
  utf32le: 'utf-32le',
  utf32be: 'utf-32be',
};

export const BYTE_ORDER_MARKS: ReadonlyMap<string, Buffer> = new Map([
  [UTF_8, Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf-32le', Buffer.of(0xff, 0xfe, 0, 0)],
  ['utf-32be', Buffer.of(0, 0, 0xfe, 0xff)],
  ['utf-16le', Buffer.of(0xff, 0xfe)],
  ['utf-16be', Buffer.of(0xfe, 0xff)],
]);

/** Bytes 0x80 to 0x9F. The five that Windows-1252 leaves undefined keep their number, so none is lost. */
const WINDOWS_CHARACTERS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Loaded on first use: UTF-8 and ISO-8859-1, which are most files, need none of its tables. */
const iconv = once((): typeof Iconv => createRequire(import.meta.url)('iconv-lite'));

/** The name that Galley uses for an encoding, or undefined if Galley does not know the encoding. */
export function encodingNamed(name: string): string | undefined {
  const squeezed = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  if (Object.hasOwn(ALIASES, squeezed)) return ALIASES[squeezed];
  const isText = !['base64', 'hex', 'binary', 'internal', 'constructor'].includes(squeezed);
  return isText && iconv().encodingExists(squeezed) ? name.toLowerCase() : undefined;
}

/** An encoding as messages spell it. */
export function encodingLabel(encoding: string): string {
  if (encoding === UTF_8_BOM) return 'UTF-8 with a BOM';
  return encoding.toUpperCase().replace('WINDOWS', 'Windows');
}

/** Bytes as messages spell them. */
export function hexBytes(bytes: Buffer): string {
  return Array.from(bytes, (byte) => `0x${byte.toString(16).toUpperCase()}`).join(' ');
}

/** Whether an encoding is ISO-8859-1, or Windows-1252, which extends it. */
export function isWestern(encoding: string | undefined): boolean {
  return encoding === LATIN_1 || encoding === WINDOWS_1252;
}

/** Whether an encoding is UTF-8, with or without a BOM. */
export function isUtf8Name(encoding: string | undefined): boolean {
  return encoding === UTF_8 || encoding === UTF_8_BOM;
}

/** Whether ASCII takes more than one byte a character. */
export function isWide(encoding: string): boolean {
  return /^utf-(?:16|32)/.test(encoding);
}

/** The bytes as the encoding defines them, with no corrections. A BOM is a character like any other. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === UTF_8 || encoding === UTF_8_BOM) return bytes.toString();
  if (encoding === LATIN_1) return bytes.toString('latin1');
  if (encoding !== WINDOWS_1252) return iconv().decode(bytes, encoding, { stripBOM: false });
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_CHARACTERS.charAt(byte.charCodeAt(0) - 0x80));
}

/** The text in an encoding, or undefined where that would lose a character. */
export function encodeAs(text: string, encoding: string): Buffer | undefined {
  const bytes = encodeLossily(text, encoding);
  return decodeAs(bytes, encoding) === text ? bytes : undefined;
}

/** The first character of the text that an encoding cannot hold. */
export function firstUnencodable(text: string, encoding: string): string | undefined {
  return [...new Set(text)].find((character) => !encodeAs(character, encoding));
}

function encodeLossily(text: string, encoding: string): Buffer {
  if (encoding === UTF_8 || encoding === UTF_8_BOM) return Buffer.from(text);
  if (encoding === LATIN_1) return Buffer.from(text, 'latin1');
  if (encoding !== WINDOWS_1252) return iconv().encode(text, encoding, { addBOM: false });
  const toByte = (character: string): string =>
    String.fromCharCode(0x80 + WINDOWS_CHARACTERS.indexOf(character));
  return Buffer.from(text.replace(/[\u0100-\uffff]/g, toByte), 'latin1');
}
