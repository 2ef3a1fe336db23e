import type { AbstractBlock } from '@asciidoctor/core';
import type { PdfContext } from './context.js';
import type { InlineStyle } from './inline-style.js';
import { piecesOf, plainText } from './pieces.js';
import { renderText } from './prose.js';
import { type Code, call, sequence } from './typst.js';

/** What every block has, and Asciidoctor's types leave out. */
interface Untyped {
  readonly rawTitle: string | null;
  applySubs(text: string, subs?: readonly string[]): Promise<string>;
}

/** Converted inline content. */
export function renderInline(
  html: string | null | undefined,
  scope: PdfContext,
  traits: readonly InlineStyle[] = [],
): Code {
  return renderText(piecesOf(html ?? '', scope, { traits }), scope);
}

export function renderParagraph(
  html: string | null | undefined,
  scope: PdfContext,
  traits?: readonly InlineStyle[],
): Code {
  return sequence([renderInline(html, scope, traits), call('parbreak', [])]);
}

/** The same content for a second place, without its anchors, footnotes and links. */
export function renderCopy(html: string, scope: PdfContext): Code {
  return renderText(piecesOf(html, scope, { traits: [], isCopy: true }), scope);
}

export function textOf(html: string, scope: PdfContext): string {
  return plainText(piecesOf(html, scope, { traits: [], isCopy: true }));
}

/** A node's title as HTML. The parser's copy lacks footnotes, index terms and icons (see `converter.ts`), and knows no later section. */
export async function titleOf(node: AbstractBlock): Promise<string> {
  const written = (node as AbstractBlock & Untyped).rawTitle ?? '';
  return /\(\(|indexterm|footnote|icon:|<<|xref:/.test(written)
    ? substitute(written, node)
    : (node.title ?? '');
}

/** AsciiDoc as HTML, with the normal substitutions or the given ones. */
export function substitute(text: string, node: AbstractBlock, subs?: readonly string[]): Promise<string> {
  return (node as AbstractBlock & Untyped).applySubs(text, subs);
}

/** The label and title of a block, as the two arguments of the template's `caption` and `block-title`. */
export async function captionOf(scope: PdfContext): Promise<[Code | undefined, Code] | undefined> {
  const { node } = scope;
  if (!node.hasTitle()) return undefined;
  const label = node.context !== 'admonition' && node.caption ? renderInline(node.caption, scope) : undefined;
  return [label, renderInline(await titleOf(node), scope)];
}
