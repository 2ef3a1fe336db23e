import type { Document } from '@asciidoctor/core';
import type { Margins, Paper } from '../../config/paper.js';
import { MARGINS_ADVICE, PAPER_ADVICE, parseMargins, parsePaper } from '../../config/paper.js';
import type { Config } from '../../config/schema.js';
import type { Wording } from '../../core/finding.js';
import type { PdfTheme } from './theme/theme.js';

/** That of the built-in code font. */
export const CODE_ADVANCE = 0.602;

/** Lengths are in points. */
export interface PageSetup {
  readonly paper: Paper;
  readonly margins: Margins;
  readonly textWidth: number;
  readonly fontSize: number;
  /** The size of code against that of running text. */
  readonly codeScale: number;
  /** The width of a character of the code font, in its own ems. */
  readonly codeAdvance: number;
}

const A4: Paper = { width: 595.276, height: 841.89 };
const LEAST_TEXT = 100;

/** The manual's own attributes come first, then its theme, then the configuration, which speaks for all manuals. */
export function pageSetup(
  document: Document,
  config: Config['pdf'],
  warn: (attribute: string, wording: Wording) => void,
  theme?: PdfTheme,
): PageSetup {
  function own<T>(name: string, parse: (text: string) => T | undefined, advice: string): T | undefined {
    if (!document.hasAttribute(name)) return undefined;
    const written = String(document.getAttribute(name));
    const value = parse(written);
    if (!value) warn(name, { problem: `The PDF ignores ${name}, which is "${written}".`, advice });
    return value;
  }

  const style = theme?.style ?? {};
  const upright =
    own('pdf-page-size', parsePaper, PAPER_ADVICE) ??
    parsePaper(String(style['page-size'])) ??
    parsePaper(config.paper) ??
    A4;
  const isLandscape = document.getAttribute('pdf-page-layout', style['page-layout']) === 'landscape';
  const paper = isLandscape ? { width: upright.height, height: upright.width } : upright;
  const wanted =
    own('pdf-page-margin', parseMargins, MARGINS_ADVICE) ??
    themeMargins(style, document) ??
    parseMargins(config.margins ?? '');
  const fits = wanted !== undefined && leavesRoom(paper, wanted);
  if (wanted && !fits)
    warn('pdf-page-margin', {
      problem: 'The margins leave no room for text, so the PDF has the default ones.',
      advice: 'Make them smaller.',
    });
  const margins = fits ? wanted : defaultMargins(paper);
  const textWidth = paper.width - margins.left - margins.right;
  const fontSize = Number(style['base-font-size'] ?? config.fontSize);
  const codeAdvance = theme?.fonts.code?.advance ?? CODE_ADVANCE;
  return {
    paper,
    margins,
    textWidth,
    fontSize,
    codeScale: theme ? themeCodeScale(theme, fontSize) : 0.78,
    codeAdvance,
  };
}

/** For the press, the left margin is the inner one. */
function themeMargins(style: PdfTheme['style'], document: Document): Margins | undefined {
  const sides = style['page-margin'];
  if (!Array.isArray(sides)) return undefined;
  const [top, right, bottom, left] = sides;
  if (!document.hasAttribute('media', 'prepress')) return { top, right, bottom, left };
  return {
    top,
    right: style['page-margin-outer'] ?? right,
    bottom,
    left: style['page-margin-inner'] ?? left,
  } as Margins;
}

function themeCodeScale({ style, fonts }: PdfTheme, fontSize: number): number {
  const size = style['code-font-size'] ?? fontSize;
  const scale = typeof size === 'object' && 'em' in size ? size.em : Number(size) / fontSize;
  return scale * (fonts.code?.scale ?? 1);
}

function leavesRoom({ width, height }: Paper, { top, right, bottom, left }: Margins): boolean {
  return Math.min(width - left - right, height - top - bottom) >= LEAST_TEXT;
}

/** In proportion to the paper: 24 mm at the sides of A4, and 27 mm above and below. */
function defaultMargins({ width, height }: Paper): Margins {
  const side = Math.round(0.114 * Math.min(width, height));
  const end = Math.round(1.12 * side);
  return { top: end, right: side, bottom: end, left: side };
}
