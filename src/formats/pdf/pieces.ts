import { type ChildNode, type Element, isTag, isText } from 'domhandler';
import { textContent } from 'domutils';
import { type PdfContext, warn } from './context.js';
import { inlineImage } from './images.js';
import type { InlineStyle } from './inline-style.js';
import { anchor } from './links.js';
import { BLOCKS, parseMarkup, traitsOf, UNREAD, UNSET } from './markup.js';
import { type Piece, renderText } from './prose.js';
import { type Code, call, colour } from './typst.js';
import type { IndexKey } from './typst-document.js';

type Around = Pick<Piece, 'traits' | 'address'> & {
  /** In the contents or the index, where a second anchor, a note, a link or a break has no place. */
  readonly isCopy?: boolean;
};

/** Converted inline content as a flat list, which prose and code each set in their own way. */
export function piecesOf(html: string, scope: PdfContext, around: Around = { traits: [] }): Piece[] {
  const isCode = scope.node.context === 'listing' || scope.node.context === 'literal';
  if (!around.isCopy) scope.draft.markup.push(isCode ? `<pre>${html}</pre>` : html);
  return /[<&]/.test(html) ? flatten(parseMarkup(html, isCode), scope, around) : [{ ...around, text: html }];
}

function flatten(nodes: readonly ChildNode[], scope: PdfContext, around: Around): Piece[] {
  return nodes.flatMap((node) => {
    if (isText(node)) return { ...around, text: node.data };
    return isTag(node) ? elementPieces(node, scope, around) : [];
  });
}

function elementPieces(element: Element, scope: PdfContext, around: Around): Piece[] {
  const { name, attribs, children } = element;
  const object = (code: Code | undefined): Piece[] => (code ? [{ ...around, text: '', object: code }] : []);
  const unseen = (code: Code | undefined): Piece[] => (code ? [{ traits: [], text: '', unseen: code }] : []);
  const breaking = (breaks: 'line' | 'paragraph'): Piece =>
    around.isCopy ? { ...around, text: ' ' } : { ...around, text: '', breaks };
  switch (name) {
    case 'br':
      return [breaking('line')];
    case 'img':
      return around.isCopy ? [{ ...around, text: attribs.alt ?? '' }] : object(inlineImage(attribs, scope));
    case 'x-callout':
      return object(renderCallout(textContent(element), scope));
    case 'x-note':
      return around.isCopy ? [] : [{ traits: [], text: '', object: note(element, scope) }];
    case 'x-term':
      return around.isCopy ? [] : unseen(indexTerm(element, scope));
    case 'x-icon':
      if (scope.node.document.hasAttribute('icons') && !around.isCopy)
        warn(
          scope,
          `The PDF has no icon "${textContent(element)}", and shows its name. Use an image or a character.`,
        );
      return [{ ...around, text: `[${textContent(element)}]` }];
    case 'x-formula':
      warnOfFormula(scope);
  }
  if (UNREAD.has(name) || UNSET.has(name))
    warn(
      scope,
      `The PDF cannot set the HTML element <${name}>. Write it in AsciiDoc, or put it in ifdef::backend-html5[].`,
    );
  // The mark of a footnote comes along where a cross-reference copies a title.
  if (UNREAD.has(name) || (name === 'sup' && attribs.class === 'footnote')) return [];

  const address = name === 'a' && !around.isCopy ? attribs.href : undefined;
  const traits: InlineStyle[] = [
    ...around.traits,
    ...(address ? (['link'] as const) : []),
    ...traitsOf(element),
  ];
  const inner = [
    ...(around.isCopy ? [] : unseen(anchor(attribs.id, scope))),
    ...flatten(children, scope, { ...around, traits, address: address ?? around.address }),
  ];
  if (address && showsAddress(address, element, scope)) inner.push({ ...around, text: ` [${address}]` });
  if (name === 'td' || name === 'th') inner.push({ ...around, text: ' ' });
  return BLOCKS.has(name) ? [breaking('paragraph'), ...inner, breaking('paragraph')] : inner;
}

export function renderCallout(number: string, { theme, highlighter, node }: PdfContext): Code {
  const { color, background } = (theme ?? highlighter.themeOf(node)).callout;
  return call('callout', [number], { color: colour(color), background: colour(background) });
}

export function warnOfFormula(scope: PdfContext): void {
  warn(
    scope,
    'The PDF shows a formula as its source. For a typeset one, use an image in ifdef::backend-pdf[].',
  );
}

/** On paper a link cannot be followed, so its address is spelt out. */
function showsAddress(address: string, link: Element, { loaded: { document } }: PdfContext): boolean {
  const isWanted =
    document.hasAttribute('show-link-uri') || /^(?:print|prepress)$/.test(document.getAttribute('media'));
  return isWanted && /^https?:/.test(address) && !address.includes(textContent(link));
}

function note({ attribs, children }: Element, scope: PdfContext): Code {
  const id = `note ${attribs.name}`;
  if (children.length === 0 || !scope.draft.claim(id)) return call('note-again', [id]);
  const onPage = { ...scope, width: scope.page.textWidth, theme: undefined };
  return call('note', [id, renderText(flatten(children, onPage, { traits: [] }), onPage)]);
}

function indexTerm({ children }: Element, scope: PdfContext): Code {
  const inIndex = { ...scope, width: scope.page.textWidth / 2, theme: undefined };
  const keys = (name: string): IndexKey[] =>
    children
      .filter((child): child is Element => isTag(child) && child.name === name)
      .map((key) => flatten(key.children, inIndex, { traits: [], isCopy: true }))
      .map((pieces) => ({ text: plainText(pieces), code: renderText(pieces, inIndex) }))
      .filter(({ text }) => text !== '');
  const id = scope.draft.claimFresh();
  scope.draft.terms.push({ id, keys: keys('x-key'), see: keys('x-see'), seeAlso: keys('x-also') });
  return call('anchor', [id]);
}

export function plainText(pieces: readonly Piece[]): string {
  const text = pieces.map((piece) => piece.text).join('');
  return text.replace(/[ \t\n]+/g, ' ').trim();
}
