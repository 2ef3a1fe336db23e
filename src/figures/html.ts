// Formulas in a page. They are inline SVG, so they take the size and colour of the text around them.
import type { Block, Inline } from '@asciidoctor/core';
import { escapeUTF8 } from 'entities/escape';
import { FORMULA_FONT_SIZE } from './drawing.js';
import { type Figure, figureOf, withRootAttributes } from './figure.js';

/** Undefined if the formula is to be shown as its source. */
export function inlineFormulaHtml(node: Inline): string | undefined {
  const figure = figureOf(node);
  if (!figure) return undefined;
  const svg = formulaElement(figure, `vertical-align:${toEms(-figure.depth)}`);
  return `<span${node.id ? ` id="${node.id}"` : ''} class="${['stem', ...node.roles].join(' ')}">${svg}</span>`;
}

/** Undefined if the formula is to be shown as its source. */
export function blockFormulaHtml(node: Block): string | undefined {
  const figure = figureOf(node);
  if (!figure) return undefined;
  const title = node.hasTitle() ? `<div class="title">${node.title}</div>\n` : '';
  const least = figure.spansLine ? `;min-width:${toEms(figure.width)}` : '';
  return `<div${node.id ? ` id="${node.id}"` : ''} class="${['stemblock', ...node.roles].join(' ')}">
${title}<div class="content" style="overflow-x:auto;padding:0.2em 0">
${formulaElement(figure, `display:block;margin:0 auto${least}`)}
</div>
</div>`;
}

/** The `<title>` is also what remains of a formula in plain text, such as a section's id. */
function formulaElement({ svg, width, height, spansLine, source }: Figure, style: string): string {
  const text = escapeUTF8(source).replaceAll('&apos;', "'");
  const element = withRootAttributes(svg, {
    width: spansLine ? '100%' : toEms(width),
    height: toEms(height),
    style: `${style};overflow:visible;max-width:none`,
    role: 'img',
    'aria-label': text.replaceAll('\n', ' '),
  });
  return element.replace('>', () => `><title>${text.replaceAll('&quot;', '"')}</title>`);
}

/** The letters of the formula font are small, so they are enlarged to match the usual text fonts. */
function toEms(pixels: number): string {
  return `${Number(((1.12 * pixels) / FORMULA_FONT_SIZE).toFixed(3))}em`;
}
