import { decodeXML } from 'entities/decode';
import { decode, isBinary } from '../../text/decode.js';
import { encodingNamed } from '../../text/encodings.js';

/** The width of a PNG, GIF or JPEG in pixels. Typst would go by the file's own dots per inch; browsers do not. */
export function pixelWidth(image: Buffer): number | undefined {
  if (image.length < 24) return undefined;
  if (image.toString('latin1', 1, 4) === 'PNG') return image.readUInt32BE(16);
  if (image.toString('latin1', 0, 3) === 'GIF') return image.readUInt16LE(6);
  if (image.readUInt16BE(0) !== 0xffd8) return undefined;
  for (let at = 2; at + 9 < image.length; at += 2 + image.readUInt16BE(at + 2)) {
    const isFrame = [0xffc0, 0xffc1, 0xffc2].includes(image.readUInt16BE(at));
    if (isFrame) return image.readUInt16BE(at + 7);
  }
  return undefined;
}

/** The source of an SVG image less its XML declaration, since Typst reads only UTF-8. Undefined for any other image. */
export function svgSource(image: Buffer): string | undefined {
  if (isBinary(image)) return undefined;
  const declared = /^<\?xml [^>]*encoding=["']([\w-]+)/.exec(image.toString('latin1', 0, 200))?.[1];
  const source = decode(image, declared && encodingNamed(declared)).text.replace(
    /^\s*(?:<\?xml .*?\?>)?/s,
    '',
  );
  return /^\s*</.test(source) && /<(?:\w+:)?svg\b/.test(source) ? source : undefined;
}

/** The files that an SVG image shows within itself. Each match has the address as its second group. */
export const SVG_LINK = /(<image\b[^<>]*?href=["'])(?!data:|#)([^"']+)/g;

export function svgText(source: string): string {
  const texts = source.match(/<text\b.*?<\/text>/gs) ?? [];
  return decodeXML(texts.join(' ').replace(/<[^>]*>/g, ''));
}

export function dataOf(address: string): Buffer | undefined {
  const [, type = '', data] = /^data:([^,]*),(.*)$/s.exec(address) ?? [];
  if (data === undefined) return undefined;
  if (type.endsWith(';base64')) return Buffer.from(data, 'base64');
  const bytes = Buffer.from(data).toString('latin1');
  return Buffer.from(
    bytes.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
    'latin1',
  );
}
