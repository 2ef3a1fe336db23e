import type { AbstractNode } from '@asciidoctor/core';
import { escapeAttribute, escapeText } from 'entities/escape';
import type { Chapter } from '../html/chapters.js';
import type { Labels } from '../html/labels.js';
import type { ContentSection } from './content.js';

/** A page with its place in the book. The first page has no parent and no children. */
export interface PageNode {
  readonly chapter: Chapter;
  /** The pages above it, outermost first. */
  readonly ancestors: readonly PageNode[];
  readonly children: readonly PageNode[];
}

/** Up to this many pages, every group of the sidebar starts open. */
const MAX_PAGES_ALL_OPEN = 30;
/** Each page holds the sidebar, so past this many pages it lists only those near the reader's. */
const MAX_PAGES_ALL_LISTED = 500;
const NEARBY_PAGES = 100;

/** A node for each chapter, in reading order. */
export function buildPageTree(chapters: readonly Chapter[]): PageNode[] {
  const bySection = new Map<AbstractNode | undefined, PageNode & { children: PageNode[] }>();
  return chapters.map((chapter) => {
    const parent = chapter.section && bySection.get(chapter.section.getParent());
    const node = { chapter, ancestors: parent ? [...parent.ancestors, parent] : [], children: [] };
    parent?.children.push(node);
    if (chapter.section) bySection.set(chapter.section, node);
    return node;
  });
}

/** Gives a function that writes the list of all pages, as one page shows it. */
export function createSidebar(pages: readonly PageNode[]): (current: PageNode) => string {
  const top = pages.filter(({ ancestors }) => ancestors.length === 0);
  const isHuge = pages.length > MAX_PAGES_ALL_LISTED;
  const startsOpen = pages.length <= MAX_PAGES_ALL_OPEN;
  const elsewhere = new Map<PageNode, string>();

  function list(nodes: readonly PageNode[], path: readonly PageNode[]): string {
    const place = Math.max(0, path[0] ? nodes.indexOf(path[0]) : 0);
    const from = isHuge ? Math.max(0, place - NEARBY_PAGES) : 0;
    const to = isHuge ? place + NEARBY_PAGES : nodes.length;
    const more = (node: PageNode | undefined): string =>
      node ? `<li><a href="${node.chapter.file}">…</a></li>\n` : '';
    const items = nodes.slice(from, to).map((node) => {
      if (node === path[0]) return item(node, path);
      if (!elsewhere.has(node)) elsewhere.set(node, item(node, []));
      return elsewhere.get(node);
    });
    return `<ul>\n${more(nodes[from - 1])}${items.join('')}${more(nodes[to])}</ul>`;
  }

  /** `path` leads from this node down to the current page, or is empty. */
  function item({ chapter, children }: PageNode, path: readonly PageNode[]): string {
    const title = chapter.title || chapter.file;
    const link = `<a href="${chapter.file}"${path.length === 1 ? ' aria-current="page"' : ''}>${escapeText(title)}</a>`;
    if (children.length === 0 || (isHuge && path.length === 0)) return `<li>${link}</li>\n`;
    const summary = `<summary class="galley-icon" aria-label="${escapeAttribute(title)}"></summary>`;
    const open = startsOpen || path.length > 0 ? ' open' : '';
    return `<li>${link}<details${open}>${summary}${list(children, path.slice(1))}</details></li>\n`;
  }

  return (current) => list(top, [...current.ancestors, current]);
}

/** Nested links to the two highest levels of heading below a page's title. Empty for fewer than two headings. */
export function outlineList(sections: readonly ContentSection[]): string {
  const headings = sections.filter(({ isInOutline }) => isInOutline).slice(1);
  const topLevel = headings.reduce((least, { level }) => Math.min(least, level), Infinity);
  const groups: { link: string; below: string[] }[] = [];
  for (const { id, level, title } of headings) {
    const link = `<a href="#${escapeAttribute(id ?? '')}">${escapeText(title || (id ?? ''))}</a>`;
    if (level === topLevel) groups.push({ link, below: [] });
    else if (level === topLevel + 1) groups.at(-1)?.below.push(`<li>${link}</li>\n`);
  }
  const items = groups.map(
    ({ link, below }) => `<li>${link}${below.length > 0 ? `<ul>\n${below.join('')}</ul>` : ''}</li>\n`,
  );
  return groups.length > 1 || groups[0]?.below.length ? `<ul>\n${items.join('')}</ul>` : '';
}

export function previousAndNext(labels: Labels, previous?: Chapter, next?: Chapter): string {
  const link = (rel: string, label: string, chapter?: Chapter): string =>
    chapter
      ? `<a rel="${rel}" href="${chapter.file}"><small>${escapeText(label)}</small> ${escapeText(chapter.title)}</a>\n`
      : '';
  const links = link('prev', labels.previous, previous) + link('next', labels.next, next);
  const name = escapeAttribute(`${labels.previous}, ${labels.next}`);
  return links && `<nav class="galley-ui pages" aria-label="${name}">\n${links}</nav>\n`;
}
