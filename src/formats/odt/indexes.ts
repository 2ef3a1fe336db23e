// The table of contents and the index. Their page numbers are fields, which a word processor fills in.
import { groupBy } from '../../core/collections.js';
import { copyOf } from '../document/content.js';
import type { Block, Content, PrintDocument, SectionHeading } from '../document/model.js';
import { xmlText } from '../html/xml.js';
import { indexOrder } from '../index-order.js';
import { type IndexTerm, wordsOf } from '../inline/model.js';
import { type OdtContext, paragraph } from './context.js';
import { link, span, writeInline } from './inline.js';
import { styleName, tag } from './xml.js';

/** Every section has a bookmark, with an id or without. */
export function bookmarkOf(section: Block, { blocks }: PrintDocument): string {
  return section.id ?? `_section_${blocks.indexOf(section) + 1}`;
}

export function labelOf({ label }: SectionHeading): string {
  return label && `${xmlText(label)} `;
}

function pageOf(bookmark: string): string {
  return tag('text:bookmark-ref', { 'text:reference-format': 'page', 'text:ref-name': bookmark });
}

function numbers(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

export function writeContents(title: Content, levels: number, context: OdtContext): string {
  const { document } = context.state;
  const shift = context.state.outlineShift;
  const entries = document.blocks.flatMap((block) => {
    if (block.kind !== 'section' || block.level > levels) return [];
    const bookmark = bookmarkOf(block, document);
    const text = `${labelOf(block)}${writeInline(copyOf(block.title), context)}<text:tab/>${pageOf(bookmark)}`;
    return paragraph(`Contents ${block.level + shift}`, link(`#${bookmark}`, text), context);
  });
  const entry =
    '<text:index-entry-link-start/><text:index-entry-text/>' +
    '<text:index-entry-tab-stop style:type="right" style:leader-char="."/>' +
    '<text:index-entry-page-number/><text:index-entry-link-end/>';
  const templates = numbers(levels + shift).map((level) =>
    tag(
      'text:table-of-content-entry-template',
      { 'text:outline-level': level, 'text:style-name': styleName(`Contents ${level}`) },
      entry,
    ),
  );
  const titleTemplate = tag(
    'text:index-title-template',
    { 'text:style-name': styleName('Contents Heading') },
    xmlText(wordsOf(title)),
  );
  const name = context.state.nextName('Contents');
  const heading = tag(
    'text:index-title',
    { 'text:name': `${name}Title` },
    paragraph('Contents Heading', writeInline(title, context), context),
  );
  const source = tag(
    'text:table-of-content-source',
    { 'text:outline-level': levels + shift },
    titleTemplate + templates.join(''),
  );
  return `${tag('text:table-of-content', { 'text:name': name }, source + tag('text:index-body', {}, heading + entries.join('')))}\n`;
}

export function writeIndex(context: OdtContext): string {
  const { document } = context.state;
  const order = indexOrder(document.language);
  const keyAt =
    (depth: number) =>
    (term: IndexTerm): string =>
      wordsOf(term.levels[depth] ?? []);
  const entries = (terms: readonly IndexTerm[], depth: number): string =>
    [...groupBy(terms, keyAt(depth))]
      .sort(([a], [b]) => order.compare(a, b))
      .map(([, same]) => {
        const own = same.filter(({ levels }) => levels.length === depth + 1);
        const name = writeInline(copyOf(same[0]?.levels[depth] ?? []), context);
        const line = paragraph(
          `Index ${Math.min(depth + 1, 3)}`,
          [name, ...placesOf(own, context)].join(', '),
          context,
        );
        return (
          line +
          entries(
            same.filter(({ levels }) => levels.length > depth + 1),
            depth + 1,
          )
        );
      })
      .join('');
  const sorted = document.terms.toSorted((a, b) => order.compare(keyAt(0)(a), keyAt(0)(b)));
  const groups = [...groupBy(sorted, (term) => order.initialOf(keyAt(0)(term)) ?? '#')].map(
    ([initial, terms]) => paragraph('Index Separator', xmlText(initial), context) + entries(terms, 0),
  );
  const entry =
    '<text:index-entry-text/><text:index-entry-span>, </text:index-entry-span><text:index-entry-page-number/>';
  const templates = numbers(3).map((level) =>
    tag(
      'text:alphabetical-index-entry-template',
      { 'text:outline-level': level, 'text:style-name': styleName(`Index ${level}`) },
      entry,
    ),
  );
  const source = tag(
    'text:alphabetical-index-source',
    { 'text:alphabetical-separators': 'true' },
    templates.join(''),
  );
  const name = context.state.nextName('Index');
  return `${tag('text:alphabetical-index', { 'text:name': name }, source + tag('text:index-body', {}, groups.join('')))}\n`;
}

function placesOf(terms: readonly IndexTerm[], context: OdtContext): string[] {
  const { document, terms: bookmarks } = context.state;
  const pointers = (others: readonly Content[], attribute: string, word: string): string[] =>
    others.map(
      (other) =>
        `${span('Emphasis', xmlText(document.attributes.get(attribute) ?? word))} ${writeInline(copyOf(other), context)}`,
    );
  const pages = terms.filter(({ see }) => see.length === 0).map((term) => pageOf(bookmarks.get(term) ?? ''));
  const see = pointers(
    terms.flatMap((term) => term.see),
    'index-see-label',
    'see',
  );
  const seeAlso = pointers(
    terms.flatMap((term) => term.seeAlso),
    'index-see-also-label',
    'see also',
  );
  return [...new Set([...pages, ...see, ...seeAlso])];
}
