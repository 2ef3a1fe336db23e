import { roleStyles } from '../document/colors.js';
import type { Content } from '../document/model.js';
import { xmlText } from '../html/xml.js';
import { type IndexTerm, type Inline, type InlineStyle, wordsOf } from '../inline/model.js';
import type { OdtContext } from './context.js';
import { writeFormula, writeImage } from './frames.js';
import { roleStyleName } from './styles.js';
import { styleName, tag } from './xml.js';

const STYLES: Partial<Record<InlineStyle, string>> = {
  strong: 'Strong Emphasis',
  button: 'Strong Emphasis',
  emphasis: 'Emphasis',
  code: 'Source Text',
  key: 'User Entry',
  mark: 'Mark',
  super: 'Superscript',
  sub: 'Subscript',
  '.underline': 'Underline',
  '.overline': 'Overline',
  '.line-through': 'Strikethrough',
  '.big': 'Big',
  '.lead': 'Big',
  '.small': 'Small',
};
const ROLES = roleStyles();

/** A word processor has schemes of its own that run macros, so only the well-known ones become links. */
const SCHEME = /^\s*(?:[a-z][a-z\d+.-]*|\.\w+):/i;
const SAFE_SCHEME = /^(?:https?|ftps?|mailto|ircs?|tel|callto|news|xmpp):/i;

export function writeInline(content: Content, context: OdtContext): string {
  return content.map((inline) => writeOne(inline, context)).join('');
}

export function span(style: string, content: string): string {
  return tag('text:span', { 'text:style-name': styleName(style) }, content);
}

export function link(address: string, content: string, style?: string): string {
  const name = style && styleName(style);
  const attributes = {
    'xlink:type': 'simple',
    'xlink:href': address,
    'text:style-name': name,
    'text:visited-style-name': name,
  };
  return tag('text:a', attributes, content);
}

/** ODF collapses white space as HTML does, so the spaces of code are elements. */
export function writeText(text: string, isCode = false): string {
  const spaces = (run: string): string =>
    tag('text:s', { 'text:c': run.length > 1 ? run.length : undefined });
  return isCode ? xmlText(text).replace(/^ +| {2,}| $/g, spaces) : xmlText(text);
}

function writeOne(inline: Inline, context: OdtContext): string {
  switch (inline.kind) {
    case 'text':
      return writeText(inline.text, context.isInCode);
    case 'line-break':
      return '<text:line-break/>';
    case 'styled':
      return inline.styles.reduceRight(applyStyle, writeInline(inline.children, context));
    case 'link':
      return writeLink(inline.address, writeInline(inline.children, context), context);
    case 'anchor':
      return context.state.bookmark(inline.id);
    case 'image': {
      const { link: address } = inline.attributes;
      const image = writeImage(inline.attributes, context);
      return address && address !== 'self' ? writeLink(address, image, context) : image;
    }
    case 'callout':
      return span('Callout', `(${xmlText(inline.number)})`);
    case 'footnote':
      return writeFootnote(inline.name, context);
    case 'formula':
      return writeFormula(inline, context) ?? span('Source Text', xmlText(inline.source));
    case 'index-term':
      return writeIndexTerm(inline, context);
    default:
      return '';
  }
}

function applyStyle(content: string, style: InlineStyle): string {
  const role = style.startsWith('.') && ROLES.has(style.slice(1)) ? roleStyleName(style.slice(1)) : undefined;
  const name = STYLES[style] ?? role;
  return name ? span(name, style === 'button' ? `[${content}]` : content) : content;
}

function writeLink(address: string, content: string, { state }: OdtContext): string {
  // A link cannot hold another, except within a footnote.
  if (content.includes('<text:a ') && !content.includes('<text:note ')) return content;
  if (address.startsWith('#'))
    return state.document.ids.has(address.slice(1)) ? link(address, content, 'Internet link') : content;
  if (SCHEME.test(address) && !SAFE_SCHEME.test(address)) return content;
  // A relative address counts from inside the package.
  const isRelative = !SCHEME.test(address) && !address.startsWith('/');
  return link(isRelative ? `../${address}` : address, content, 'Internet link');
}

function writeFootnote(name: string, context: OdtContext): string {
  const { footnotes, document } = context.state;
  const known = footnotes.get(name);
  const content = document.footnotes.get(name);
  const kind = { 'text:note-class': 'footnote' };
  if (known) {
    const reference = { ...kind, 'text:reference-format': 'text', 'text:ref-name': `ftn${known}` };
    return span('Footnote anchor', tag('text:note-ref', reference, String(known)));
  }
  if (!content) return '';
  const number = footnotes.size + 1;
  footnotes.set(name, number);
  const text = writeInline(content, { ...context, isInCode: false });
  const body = tag('text:note-body', {}, tag('text:p', { 'text:style-name': 'Footnote' }, text));
  return tag(
    'text:note',
    { 'text:id': `ftn${number}`, ...kind },
    tag('text:note-citation', {}, String(number)) + body,
  );
}

/** The bookmark serves the index that Galley writes, and the mark one that a word processor makes anew. */
function writeIndexTerm(term: IndexTerm, { state }: OdtContext): string {
  const levels = term.levels.slice(0, 3).map(wordsOf);
  const [key1, key2] = levels.slice(0, -1);
  const mark = { 'text:string-value': levels.at(-1), 'text:key1': key1, 'text:key2': key2 };
  return state.bookmark(state.terms.get(term)) + tag('text:alphabetical-index-mark', mark);
}
