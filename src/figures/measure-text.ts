import { type Element, isTag, isText } from 'domhandler';
import { textContent } from 'domutils';
import { eastAsianWidth } from 'get-east-asian-width';
import { getOrCreate } from '../core/collections.js';
import { type FontMetrics, readFontMetrics } from './font-metrics.js';
import { classifyFont, readBundledFont, SANS_FONTS } from './fonts.js';
import { findElements, parseSvg } from './svg.js';

/** In ems. These are Arial's. */
export const ASCENT = 0.905;
export const DESCENT = 0.212;
const MONO_ADVANCE = 0.602;

const fonts = new Map<string, FontMetrics | undefined>();

/** The width of a text in ems. It does not depend on the machine's fonts. */
export function measureText(text: string, family = 'sans-serif', isBold = false): number {
  const name = isBold ? SANS_FONTS.bold : SANS_FONTS.regular;
  const font = getOrCreate(fonts, name, () => readFontMetrics(readBundledFont(name)));
  const isMono = classifyFont(family) === 'mono';
  let width = 0;
  for (const character of text.replace(/\p{M}/gu, '')) {
    const code = character.codePointAt(0) ?? 0;
    if (eastAsianWidth(code) === 2) width += 1;
    else if (isMono) width += MONO_ADVANCE;
    else width += font?.advanceOf(code) ?? MONO_ADVANCE;
  }
  return width;
}

/** The characters whose widths are known. */
const MEASURED = /^[ -~\u00a0-\u024f\u0370-\u04ff\u2010-\u2026]+$/;

/**
 * Gives each line of text the length that it has in Arial, so that it stays in its box where a reader has only a wider
 * font. Text in a font of the author's choice, or one that a stylesheet sets, is left alone.
 */
export function fitText(svg: string | Element, { inAnyFont = false } = {}): string | Element {
  const root = typeof svg === 'string' ? parseSvg(svg) : svg;
  if (!root) return svg;
  if (findElements(root, 'style').some((style) => textContent(style).includes('font'))) return root;
  for (const text of findElements(root, 'text')) {
    const rows = text.children.filter(isTag);
    // Chromium ignores the length of a <tspan> that only continues a line.
    const lines = rows.length > 1 ? rows.filter(({ attribs }) => attribs.x) : [text];
    if (rows.length <= 1 || lines.length === rows.length) for (const line of lines) fitLine(line, inAnyFont);
  }
  return root;
}

function fitLine(line: Element, inAnyFont: boolean): void {
  const [only] = line.children;
  const inner = line.children.length === 1 && only && isTag(only) ? only : line;
  if (!inner.children.every(isText) || 'textLength' in line.attribs) return;
  const family = inherited(inner, 'font-family') ?? 'sans-serif';
  const size = Number(inherited(inner, 'font-size')?.replace(/px$/, ''));
  const written = textContent(inner);
  const words = inherited(inner, 'xml:space') === 'preserve' ? written : written.trim().replace(/ +/g, ' ');
  const isKnownFont =
    /^["']?(?:arial|helvetica|sans-?serif)\b/i.test(family) && !/font/.test(inherited(inner, 'style') ?? '');
  if (!(isKnownFont || inAnyFont) || !(size > 0) || words.length < 2 || !MEASURED.test(words)) return;
  const isBold = /bold|[6-9]00/.test(inherited(inner, 'font-weight') ?? '');
  const textLength = (size * measureText(words, family, isBold)).toFixed(1);
  Object.assign(line.attribs, { textLength, lengthAdjust: 'spacingAndGlyphs' });
}

function inherited({ attribs, parent }: Element, name: string): string | undefined {
  return attribs[name] ?? (parent && isTag(parent) ? inherited(parent, name) : undefined);
}
