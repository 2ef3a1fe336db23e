// Blocks that hold prose or other blocks.

import { attributeOf, inset, type Scope } from './context.js';
import { captionOf, setInline, setParagraph } from './inline.js';
import { traitsOfRoles } from './inline-style.js';
import { type Code, call, colour, sequence } from './typst.js';

export type Setter = (scope: Scope) => Code | Promise<Code>;

/** What a block holds, be that blocks or, as in `NOTE: …`, one paragraph. */
export async function setBody(scope: Scope): Promise<Code> {
  const { node } = scope;
  if (node.contentModel === 'compound') return scope.setBlocks(node.blocks, scope);
  return setParagraph(await node.content(), scope, traitsOfRoles(node.roles));
}

/** In the colours that the block's role picks, or else in the `plain` way. */
export async function setThemed(scope: Scope, inner: Setter, plain: Setter = inner): Promise<Code> {
  const theme = scope.highlighter.themeByRole(scope.node);
  if (!theme) return plain(scope);
  const { background, color, border, monospace } = theme;
  const options = { background: colour(background), color: colour(color), border: colour(border), monospace };
  return call('themed', [await inner({ ...inset(scope, 2), theme })], options);
}

/** A short one that ends in a colon stays on the page of what it announces. */
export async function setPlainParagraph(scope: Scope): Promise<Code> {
  const html = await scope.node.content();
  const paragraph = setParagraph(html, scope, traitsOfRoles(scope.node.roles));
  return html.length < 200 && html.endsWith(':') ? call('lead-in', [paragraph]) : paragraph;
}

export async function setOpen(scope: Scope): Promise<Code> {
  return scope.node.style === 'abstract'
    ? call('abstract', [await setBody(inset(scope, 4))])
    : setBody(scope);
}

export async function setExample(scope: Scope): Promise<Code> {
  return call('example', [await setBody(inset(scope, 2))]);
}

export async function setAdmonition(scope: Scope): Promise<Code> {
  const inner = { ...inset(scope, 2), theme: undefined };
  const caption = await captionOf(inner);
  const label = setInline(attributeOf(scope.node, 'textlabel'), inner);
  const body = sequence([caption && call('block-title', caption), await setBody(inner)]);
  return call('admonition', [attributeOf(scope.node, 'name') ?? 'note', label, body]);
}

export async function setSidebar(scope: Scope): Promise<Code> {
  const caption = await captionOf(scope);
  const titled = async (inner: Scope): Promise<Code> =>
    sequence([caption && call('block-title', caption), await setBody(inner)]);
  return setThemed(scope, titled, async () =>
    call('sidebar', [caption?.[1], await setBody(inset(scope, 2))]),
  );
}

export async function setQuotation(outer: Scope): Promise<Code> {
  const scope = inset(outer, 2.4);
  const { node } = scope;
  const body =
    node.context === 'verse'
      ? call('ragged', [setParagraph(await node.content(), scope, ['.pre-wrap'])])
      : await setBody(scope);
  const work = attributeOf(node, 'citetitle');
  const source = [attributeOf(node, 'attribution'), work && `<cite>${work}</cite>`]
    .filter(Boolean)
    .join(', ');
  return call('quotation', [body, source ? setInline(source, scope) : undefined]);
}
