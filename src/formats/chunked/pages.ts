import type { Document } from '@asciidoctor/core';
import { type ChildNode, Comment, type ParentNode } from 'domhandler';
import { append, findOne } from 'domutils';
import { escapeAttribute, escapeText } from 'entities/escape';
import { type Chapter, chaptersOf, linkAcross } from '../html/chapters.js';
import { element, parseHtml } from '../html/dom.js';
import { footnoteList } from '../html/footnotes.js';
import type { Labels } from '../html/labels.js';
import type { Page } from '../html/page.js';
import { type ContentSection, enhanceContent, readSections } from './content.js';
import { INLINE_OUTLINE_SLOT } from './layout.js';
import { buildPageTree, type PageNode } from './navigation.js';
import { splitHeader } from './page-frame.js';

/** One page of a site, with only the manual's own content. */
export interface SitePage extends Chapter {
  readonly node: PageNode;
  readonly root: ParentNode;
  readonly sections: readonly ContentSection[];
}

export async function splitIntoPages(
  page: Page,
  labels: Labels,
  rewriteUrls: (html: string) => Promise<string>,
): Promise<SitePage[]> {
  const pages: SitePage[] = [];
  for (const node of buildPageTree(chaptersOf(page, '.html'))) {
    const html = node.chapter.section
      ? chapterHtml(node)
      : await titlePageHtml(page, splitHeader(page.header).title);
    const root = parseHtml(await rewriteUrls(html));
    const sections = readSections(root);
    enhanceContent(root, labels);
    markOutlineSlot(root, node);
    pages.push({ ...node.chapter, node, root, sections });
  }
  return pages;
}

/** The first page is the way to all the others, so it has contents whether or not `toc` is set. */
async function titlePageHtml({ document, parts: [first], outline }: Page, title: string): Promise<string> {
  const { html = '', notes = '' } = first ?? {};
  const list = html.includes('<div id="toc"') ? '' : await outline(document);
  const contents = `<div id="toc" class="toc">\n<div id="toctitle">${document.getAttribute('toc-title', '')}</div>\n${list}\n</div>\n`;
  return `${title}${html}${list && contents}</div>\n${footnoteList(notes)}`;
}

function chapterHtml({ chapter, ancestors, children }: PageNode): string {
  const links = children.map(
    ({ chapter: { section, title } }) => `<li><a href="#${section?.id}">${escapeText(title)}</a></li>\n`,
  );
  const hasList = links.length > 0 && !chapter.html.includes('<div id="toc"');
  const contents = hasList ? `<div id="toc" class="toc">\n<ul>\n${links.join('')}</ul>\n</div>\n` : '';
  // A stylesheet may style a section by the role of a section around it, which is now on another page.
  const outer = ancestors.flatMap(({ chapter: { section } }) =>
    section?.level
      ? `<div class="${escapeAttribute([`sect${section.level}`, ...section.getRoles()].join(' '))}">\n`
      : [],
  );
  const html = outer.join('') + chapter.html + '</div>\n'.repeat(outer.length);
  return `<div id="content">\n${html}${contents}</div>\n${footnoteList(chapter.notes)}`;
}

function markOutlineSlot(root: ParentNode, { chapter }: PageNode): void {
  const title = chapter.section && findOne(({ name }) => /^h\d$/.test(name), root.children);
  if (!title) return;
  title.attribs.class = `${title.attribs.class ?? ''} galley-title`.trim();
  append(title, new Comment(INLINE_OUTLINE_SLOT));
}

/** Points links at the pages that hold their targets. The docinfo is on every page, so its ids need no file name. */
export function linkPages(document: Document, pages: readonly SitePage[], docinfo: ParentNode): void {
  const roots = new Map(pages.map(({ file, root }) => [file, root]));
  const [first] = pages;
  if (first && document.id) {
    const body = element('body', { id: document.id }, first.root.children as ChildNode[]);
    roots.set(first.file, element('html', {}, [body]));
  }
  linkAcross(roots.set('', docinfo));
}
