// Blocks that hold prose or other blocks.

import { attributeOf, inset, type PdfContext } from './context.js';
import { captionOf, renderInline, renderParagraph } from './inline.js';
import { traitsOfRoles } from './inline-style.js';
import { type Code, call, colour, sequence } from './typst.js';

export type Setter = (scope: PdfContext) => Code | Promise<Code>;

/** What a block holds, be that blocks or, as in `NOTE: …`, one paragraph. */
export async function renderBody(scope: PdfContext): Promise<Code> {
  const { node } = scope;
  if (node.contentModel === 'compound') return scope.renderBlocks(node.blocks, scope);
  return renderParagraph(await node.content(), scope, traitsOfRoles(node.roles));
}

/** In the colours that the block's role picks, or else in the `plain` way. */
export async function renderThemed(scope: PdfContext, inner: Setter, plain: Setter = inner): Promise<Code> {
  const theme = scope.highlighter.themeByRole(scope.node);
  if (!theme) return plain(scope);
  const { background, color, border, monospace } = theme;
  const options = { background: colour(background), color: colour(color), border: colour(border), monospace };
  return call('themed', [await inner({ ...inset(scope, 2), theme })], options);
}

/** A short one that ends in a colon stays on the page of what it announces. */
export async function renderPlainParagraph(scope: PdfContext): Promise<Code> {
  const html = await scope.node.content();
  const paragraph = renderParagraph(html, scope, traitsOfRoles(scope.node.roles));
  return html.length < 200 && html.endsWith(':') ? call('lead-in', [paragraph]) : paragraph;
}

export async function renderOpen(scope: PdfContext): Promise<Code> {
  return scope.node.style === 'abstract'
    ? call('abstract', [await renderBody(inset(scope, 4))])
    : renderBody(scope);
}

export async function renderExample(scope: PdfContext): Promise<Code> {
  return call('example', [await renderBody(inset(scope, 2))]);
}

export async function renderAdmonition(scope: PdfContext): Promise<Code> {
  const inner = { ...inset(scope, 2), theme: undefined };
  const caption = await captionOf(inner);
  const label = renderInline(attributeOf(scope.node, 'textlabel'), inner);
  const body = sequence([caption && call('block-title', caption), await renderBody(inner)]);
  return call('admonition', [attributeOf(scope.node, 'name') ?? 'note', label, body]);
}

export async function renderSidebar(scope: PdfContext): Promise<Code> {
  const caption = await captionOf(scope);
  const titled = async (inner: PdfContext): Promise<Code> =>
    sequence([caption && call('block-title', caption), await renderBody(inner)]);
  return renderThemed(scope, titled, async () =>
    call('sidebar', [caption?.[1], await renderBody(inset(scope, 2))]),
  );
}

export async function renderQuotation(outer: PdfContext): Promise<Code> {
  const scope = inset(outer, 2.4);
  const { node } = scope;
  const body =
    node.context === 'verse'
      ? call('ragged', [renderParagraph(await node.content(), scope, ['.pre-wrap'])])
      : await renderBody(scope);
  const work = attributeOf(node, 'citetitle');
  const source = [attributeOf(node, 'attribution'), work && `<cite>${work}</cite>`]
    .filter(Boolean)
    .join(', ');
  return call('quotation', [body, source ? renderInline(source, scope) : undefined]);
}
