import { convertTitle, substitute } from '../inline/converter.js';
import type { PdfContext } from './context.js';
import type { InlineStyle } from './inline-style.js';
import { piecesOf, plainText } from './pieces.js';
import { renderText } from './prose.js';
import { type Code, call, sequence } from './typst.js';

/** Converted inline content. */
export function renderInline(
  html: string | null | undefined,
  context: PdfContext,
  traits: readonly InlineStyle[] = [],
): Code {
  return renderText(piecesOf(html ?? '', context, { traits }), context);
}

export function renderParagraph(
  html: string | null | undefined,
  context: PdfContext,
  traits?: readonly InlineStyle[],
): Code {
  return sequence([renderInline(html, context, traits), call('parbreak', [])]);
}

/** The same content for a second place, without its anchors, footnotes and links. */
export function renderCopy(html: string, context: PdfContext): Code {
  return renderText(piecesOf(html, context, { traits: [], isCopy: true }), context);
}

export function textOf(html: string, context: PdfContext): string {
  return plainText(piecesOf(html, context, { traits: [], isCopy: true }));
}

export { convertTitle as titleOf, substitute };

/** The label and title of a block, as the two arguments of the template's `caption` and `block-title`. */
export async function captionOf(context: PdfContext): Promise<[Code | undefined, Code] | undefined> {
  const { node } = context;
  if (!node.hasTitle()) return undefined;
  const label =
    node.context !== 'admonition' && node.caption ? renderInline(node.caption, context) : undefined;
  return [label, renderInline(await convertTitle(node), context)];
}
