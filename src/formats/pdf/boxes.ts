import { attributeOf } from '../node-attributes.js';
// Blocks that hold prose or other blocks.

import { inset, type PdfContext } from './context.js';
import { captionOf, renderInline, renderParagraph } from './inline.js';
import { traitsOfRoles } from './inline-style.js';
import { type Code, call, colour, sequence } from './typst.js';

export type BlockRenderer = (context: PdfContext) => Code | Promise<Code>;

/** The content of a block: other blocks, or one paragraph as in `NOTE: …`. */
export async function renderBody(context: PdfContext): Promise<Code> {
  const { node } = context;
  if (node.contentModel === 'compound') return context.renderBlocks(node.blocks, context);
  return renderParagraph(await node.content(), context, traitsOfRoles(node.roles));
}

/** Renders a block in the highlighting theme of its role, or with `plain` if its role has none. */
export async function renderThemed(
  context: PdfContext,
  inner: BlockRenderer,
  plain: BlockRenderer = inner,
): Promise<Code> {
  const theme = context.highlighter.themeByRole(context.node);
  if (!theme) return plain(context);
  const { background, color, border, monospace } = theme;
  const options = { background: colour(background), color: colour(color), border: colour(border), monospace };
  return call('themed', [await inner({ ...inset(context, 2), theme })], options);
}

/** A short paragraph that ends in a colon stays on the same page as the next block. */
export async function renderPlainParagraph(context: PdfContext): Promise<Code> {
  const html = await context.node.content();
  const paragraph = renderParagraph(html, context, traitsOfRoles(context.node.roles));
  return html.length < 200 && html.endsWith(':') ? call('lead-in', [paragraph]) : paragraph;
}

export async function renderOpen(context: PdfContext): Promise<Code> {
  return context.node.style === 'abstract'
    ? call('abstract', [await renderBody(inset(context, 4))])
    : renderBody(context);
}

export async function renderExample(context: PdfContext): Promise<Code> {
  return call('example', [await renderBody(inset(context, 2))]);
}

export async function renderAdmonition(context: PdfContext): Promise<Code> {
  const inner = { ...inset(context, 2), theme: undefined };
  const caption = await captionOf(inner);
  const label = renderInline(attributeOf(context.node, 'textlabel'), inner);
  const body = sequence([caption && call('block-title', caption), await renderBody(inner)]);
  return call('admonition', [attributeOf(context.node, 'name') ?? 'note', label, body]);
}

export async function renderSidebar(context: PdfContext): Promise<Code> {
  const caption = await captionOf(context);
  const titled = async (inner: PdfContext): Promise<Code> =>
    sequence([caption && call('block-title', caption), await renderBody(inner)]);
  return renderThemed(context, titled, async () =>
    call('sidebar', [caption?.[1], await renderBody(inset(context, 2))]),
  );
}

export async function renderQuotation(outer: PdfContext): Promise<Code> {
  const context = inset(outer, 2.4);
  const { node } = context;
  const body =
    node.context === 'verse'
      ? call('ragged', [renderParagraph(await node.content(), context, ['.pre-wrap'])])
      : await renderBody(context);
  const work = attributeOf(node, 'citetitle');
  const source = [attributeOf(node, 'attribution'), work && `<cite>${work}</cite>`]
    .filter(Boolean)
    .join(', ');
  return call('quotation', [body, source ? renderInline(source, context) : undefined]);
}
