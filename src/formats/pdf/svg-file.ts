import { decodeXML } from 'entities/decode';
import { FONT_STACKS } from '../../figures/fonts.js';
import { decode, isBinary } from '../../text/decode.js';
import { encodingNamed } from '../../text/encodings.js';
import { MONO, SANS, SERIF } from './fonts.js';

/** The source of an SVG image without its XML declaration, since Typst reads only UTF-8. Undefined for any other image. */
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

/** A figure names several fonts for each purpose. Only Galley's own is kept, since a machine may have the others. */
export function withPdfFonts(svg: string): string {
  const { sans, serif, mono } = FONT_STACKS;
  return svg.replaceAll(sans, SANS).replaceAll(serif, `'${SERIF}'`).replaceAll(mono, `'${MONO}'`);
}
