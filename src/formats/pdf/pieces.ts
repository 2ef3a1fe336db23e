import { joinUnspacedLines } from '../html/line-joins.js';
import { type Footnote, type IndexTerm, type Inline, type RawElement, textOf } from '../inline/model.js';
import { parseInline } from '../inline/read.js';
import { type PdfContext, warn } from './context.js';
import { type Icon, renderIcon, renderInlineFormula } from './figures.js';
import { inlineImage } from './images.js';
import { type InlineStyle, traitsOfRoles } from './inline-style.js';
import { anchor } from './links.js';
import { type Piece, renderText } from './prose.js';
import { type Code, call, colour } from './typst.js';
import type { IndexKey } from './typst-document.js';

/** What a piece takes over from the markup around it. */
type Surroundings = Pick<Piece, 'traits' | 'address'> & {
  /** In the contents or the index, where a second anchor, a note, a link or a break has no place. */
  readonly isCopy?: boolean;
};

/** Converted inline content as a flat list, which prose and code each render in their own way. */
export function piecesOf(html: string, context: PdfContext, around: Surroundings = { traits: [] }): Piece[] {
  const isCode = context.node.context === 'listing' || context.node.context === 'literal';
  if (!around.isCopy) context.draft.markup.push(isCode ? `<pre>${html}</pre>` : html);
  const keepsLines = isCode || context.node.context === 'stem' || around.traits.includes('.pre-wrap');
  const joined = keepsLines ? html : joinUnspacedLines(html);
  return flatten(parseInline(joined, isCode, context.draft.figures), context, around);
}

function flatten(inlines: readonly Inline[], context: PdfContext, around: Surroundings): Piece[] {
  return inlines.flatMap((inline) => piecesOfInline(inline, context, around));
}

function piecesOfInline(inline: Inline, context: PdfContext, around: Surroundings): Piece[] {
  const object = (code: Code): Piece[] => [{ ...around, text: '', object: code }];
  const unseen = (code: Code | undefined): Piece[] => (code ? [{ traits: [], text: '', unseen: code }] : []);
  const withStyles = (styles: readonly InlineStyle[]): Surroundings => ({
    ...around,
    traits: [...around.traits, ...styles],
  });
  switch (inline.kind) {
    case 'text':
      return [{ ...around, text: inline.text }];
    case 'line-break':
      return [breakPiece('line', around)];
    case 'styled':
      return flatten(inline.children, context, withStyles(inline.styles));
    case 'link': {
      const { address, children } = inline;
      if (around.isCopy) return flatten(children, context, around);
      const pieces = flatten(children, context, { ...withStyles(['link']), address });
      if (showsAddress(address, textOf(children), context)) pieces.push({ ...around, text: ` [${address}]` });
      return pieces;
    }
    case 'anchor':
      return around.isCopy ? [] : unseen(anchor(inline.id, context));
    case 'image':
      if (around.isCopy) return [{ ...around, text: inline.attributes.alt ?? '' }];
      return object(inlineImage(inline.attributes, context));
    case 'callout':
      return object(renderCallout(inline.number, context));
    case 'footnote':
      return around.isCopy ? [] : [{ traits: [], text: '', object: renderFootnote(inline, context) }];
    case 'footnote-mark':
      // It comes along where a cross-reference copies a title.
      return [];
    case 'index-term':
      return around.isCopy ? [] : unseen(addIndexTerm(inline, context));
    case 'icon':
      return piecesOfIcon(inline, context, around);
    case 'formula':
      if (!inline.figure) return [{ ...withStyles(['code']), text: inline.source }];
      return [
        { ...around, text: '', object: renderInlineFormula(inline.figure, context), alt: inline.source },
      ];
    case 'element':
      return piecesOfElement(inline, context, around);
  }
}

function piecesOfIcon(icon: Icon, context: PdfContext, around: Surroundings): Piece[] {
  const { name, alt, attributes } = icon;
  const object = renderIcon(icon);
  if (object) {
    const traits = [...around.traits, ...traitsOfRoles(attributes.role?.split(' ') ?? [])];
    return [{ text: '', traits, address: attributes.link ?? around.address, object, alt: `[${alt}]` }];
  }
  if (context.node.document.hasAttribute('icons') && !around.isCopy)
    warn(context, {
      problem: `The PDF has no icon "${name}", and shows its name.`,
      advice: `Use a name from Font Awesome 4.7, or an image.`,
    });
  return [{ ...around, text: `[${alt}]` }];
}

function breakPiece(breaks: 'line' | 'paragraph', around: Surroundings): Piece {
  return around.isCopy ? { ...around, text: ' ' } : { ...around, text: '', breaks };
}

function piecesOfElement(element: RawElement, context: PdfContext, around: Surroundings): Piece[] {
  if (element.needsBrowser)
    warn(context, {
      problem: `The PDF cannot set the HTML element <${element.name}>.`,
      advice: `Write it in AsciiDoc, or put it in ifdef::backend-html5[].`,
    });
  const pieces = flatten(element.children, context, around);
  if (element.display === 'cell') return [...pieces, { ...around, text: ' ' }];
  if (element.display !== 'block') return pieces;
  return [breakPiece('paragraph', around), ...pieces, breakPiece('paragraph', around)];
}

export function renderCallout(number: string, { theme, highlighter, node }: PdfContext): Code {
  const { color, background } = (theme ?? highlighter.themeOf(node)).callout;
  return call('callout', [number], { color: colour(color), background: colour(background) });
}

/** On paper a link cannot be followed, so its address is spelt out. */
function showsAddress(address: string, text: string, { loaded: { document } }: PdfContext): boolean {
  const isWanted =
    document.hasAttribute('show-link-uri') || /^(?:print|prepress)$/.test(document.getAttribute('media'));
  return isWanted && /^https?:/.test(address) && !address.includes(text);
}

function renderFootnote({ name, children }: Footnote, context: PdfContext): Code {
  const id = `note ${name}`;
  if (children.length === 0 || !context.draft.claim(id)) return call('note-again', [id]);
  const onPage = { ...context, width: context.page.textWidth, theme: undefined };
  return call('note', [id, renderText(flatten(children, onPage, { traits: [] }), onPage)]);
}

function addIndexTerm({ levels, see, seeAlso }: IndexTerm, context: PdfContext): Code {
  const inIndex = { ...context, width: context.page.textWidth / 2, theme: undefined };
  const keys = (terms: IndexTerm['levels']): IndexKey[] =>
    terms
      .map((term) => flatten(term, inIndex, { traits: [], isCopy: true }))
      .map((pieces) => ({ text: plainText(pieces), code: renderText(pieces, inIndex) }))
      .filter(({ text }) => text !== '');
  const id = context.draft.claimFresh();
  context.draft.terms.push({ id, keys: keys(levels), see: keys(see), seeAlso: keys(seeAlso) });
  return call('anchor', [id]);
}

export function plainText(pieces: readonly Piece[]): string {
  const text = pieces.map((piece) => piece.alt ?? piece.text).join('');
  return text.replace(/[ \t\n]+/g, ' ').trim();
}
