import { type AnyNode, type Element, isTag, isText, type ParentNode } from 'domhandler';
import { appendChild, removeElement, replaceElement } from 'domutils';
import { childElements, element, elementsIn, hasClass, wordsOf } from '../html/dom.js';
import type { Labels } from '../html/labels.js';
import { addDarkColors } from './dark-colors.js';

/** A heading of a page with the text below it, up to the next heading. */
export interface ContentSection {
  /** Undefined for what precedes the first heading that has an id. */
  readonly id: string | undefined;
  /** 1 to 6 for a heading, and 0 for text without one. */
  readonly level: number;
  readonly title: string;
  /** Whether it is a section of the manual, and not a discrete heading or the footnotes. */
  readonly isInOutline: boolean;
  readonly text: string;
}

const HEADING = /^h[1-6]$/;
const INLINE = /^(?:a|abbr|b|cite|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup|u|var|wbr)$/;
const NOT_TEXT = /^(?:script|style|svg|template)$/;
/** The contents, the index, callouts and footnote marks only repeat or point at other text. */
const NOT_SEARCHED = /(?:^| )(?:index|conum|footnoteref|galley-ui)(?: |$)/;

/** Adds links to headings, a scrolling box to tables, and the names that screen readers need. */
export function enhanceContent(root: ParentNode, labels: Labels): void {
  for (const node of elementsIn(root)) {
    const { name, attribs } = node;
    if (attribs.style && name !== 'col') attribs.style = addDarkColors(attribs.style);
    if (HEADING.test(name) && attribs.id) addHeadingLink(node, attribs.id, labels['link-to-section']);
    else if (name === 'table' && hasClass(node, 'tableblock')) wrapTable(node);
    else if (name === 'i' && attribs.class?.startsWith('fa icon-') && attribs.title)
      replaceElement(node, element('div', { class: 'title' }, [attribs.title]));
    else if (name === 'input' && attribs['data-item-complete'] && node.parent)
      attribs['aria-label'] = wordsOf(node.parent);
    else if (name === 'iframe') node.attribs = { title: attribs.src ?? '', loading: 'lazy', ...attribs };
    // A recording on another host is not asked for until the reader plays it.
    else if (/^(?:video|audio)$/.test(name) && /^(?:https?:)?\/\//.test(attribs.src ?? ''))
      attribs.preload ??= 'none';
    else if (name === 'object')
      attribs['aria-label'] ??= wordsOf(node) || (elementsIn(node)[0]?.attribs.alt ?? '');
  }
}

function addHeadingLink(heading: Element, id: string, label: string): void {
  for (const link of childElements(heading, 'a')) if (hasClass(link, 'anchor')) removeElement(link);
  appendChild(heading, element('a', { class: 'galley-anchor', href: `#${id}`, 'aria-label': label }));
}

function wrapTable(table: Element): void {
  const float = ['left', 'right'].filter((side) => hasClass(table, side));
  if (float.length > 0) return;
  const box = element('div', { class: 'galley-table' });
  replaceElement(table, box);
  appendChild(box, table);
}

/** The text of a page, cut at its headings. */
export function readSections(root: ParentNode): ContentSection[] {
  const sections: (Omit<ContentSection, 'text'> & { parts: string[] })[] = [];
  let parts: string[] = [];
  const start = (section: Omit<ContentSection, 'text'>): void => {
    parts = [];
    sections.push({ ...section, parts });
  };
  const readText = (node: AnyNode, into: () => string[]): void => {
    if (isText(node)) into().push(node.data);
    // A formula is named by its source.
    if (isTag(node) && node.name === 'svg') into().push(node.attribs['aria-label'] ?? '');
    if (!isTag(node) || !isSearched(node)) return;
    const { name, attribs } = node;
    if (HEADING.test(name) && attribs.id) {
      const title: string[] = [];
      for (const child of node.children) readText(child, () => title);
      const isInOutline = !hasClass(node, 'discrete') && !hasClass(node, 'float');
      start({ id: attribs.id, level: Number(name[1]), title: joinWords(title), isInOutline });
      return;
    }
    if (attribs.id === 'footnotes') start({ id: attribs.id, level: 0, title: '', isInOutline: false });
    if (!INLINE.test(name)) into().push(' ');
    for (const child of node.children) readText(child, into);
    if (!INLINE.test(name)) into().push(' ');
  };
  start({ id: undefined, level: 0, title: '', isInOutline: false });
  for (const node of root.children) readText(node, () => parts);
  return sections.map(({ parts, ...section }) => ({ ...section, text: joinWords(parts) }));
}

function isSearched({ name, attribs, prev }: Element): boolean {
  if (NOT_TEXT.test(name) || attribs.id === 'toc') return false;
  if (name === 'b' && prev && isTag(prev) && hasClass(prev, 'conum')) return false;
  return (
    !attribs.class || !(NOT_SEARCHED.test(attribs.class) || (name === 'sup' && attribs.class === 'footnote'))
  );
}

function joinWords(parts: readonly string[]): string {
  return parts
    .join('')
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim();
}
