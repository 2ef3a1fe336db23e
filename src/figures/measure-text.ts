import { eastAsianWidth } from 'get-east-asian-width';
import { getOrCreate } from '../core/collections.js';
import { type FontMetrics, readFontMetrics } from './font-metrics.js';
import { classifyFont, readBundledFont, SANS_FONTS } from './fonts.js';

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
