// Formulas and icons. They are drawn in the colour of the text around them.
import { FORMULA_FONT_SIZE, type Picture } from '../../figures/drawing.js';
import { type Figure, formulaImage } from '../../figures/figure.js';
import { iconOutline } from '../html/font-awesome.js';
import type { Inline } from '../inline/model.js';
import type { PdfContext } from './context.js';
import { svgText, withPdfFonts } from './svg-file.js';
import { type Code, call, type Value } from './typst.js';

export type Icon = Extract<Inline, { kind: 'icon' }>;

export function renderInlineFormula(figure: Figure, context: PdfContext): Code {
  return call('inline-formula', formulaArguments(figure, context));
}

export function renderBlockFormula(figure: Figure, context: PdfContext): Code {
  return call('block-formula', formulaArguments(figure, context), { spans: figure.spansLine });
}

function formulaArguments(figure: Figure, { draft, node, width }: PdfContext): Value[] {
  // A character that the formula font lacks is text.
  draft.record(svgText(figure.svg), node);
  const ems = (length: keyof Picture): number => Number(figure[length]) / FORMULA_FONT_SIZE;
  return [
    withPdfFonts(formulaImage(figure, 0)),
    figure.source,
    ems('width'),
    ems('height'),
    ems('depth'),
    width,
  ];
}

const ICON_SIZES = new Map([
  ['lg', 4 / 3],
  ['2x', 2],
  ['3x', 3],
  ['4x', 4],
  ['5x', 5],
]);

/** Undefined for a name that Font Awesome 4.7 lacks. */
export function renderIcon({ name, alt, attributes }: Icon): Code | undefined {
  const icon = findIcon(name);
  if (!icon) return undefined;
  return call('icon', [icon.svg, alt, icon.width], {
    zoom: ICON_SIZES.get(attributes.size ?? ''),
    turn: Number(attributes.rotate) || undefined,
    flip: attributes.flip,
  });
}

/** asciidoctor-pdf also takes a set before or after the name, as in `fas-heart` and `heart@far`. */
export function findIcon(name: string): { svg: string; width: number } | undefined {
  const icon = iconOutline(name.replace(/^fa[sbr]?-|@\w+$/g, ''));
  return icon && { ...icon, svg: icon.svg.replace('<svg ', '<svg fill="currentColor" ') };
}
