import type { Document } from '@asciidoctor/core';
import { render as serialize } from 'dom-serializer';
import { type ChildNode, Comment, type ParentNode } from 'domhandler';
import { append, findOne } from 'domutils';
import { escapeAttribute, escapeText } from 'entities/escape';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { compareText } from '../../core/finding.js';
import { encodePath } from '../../core/links.js';
import { folderOf, relativePath } from '../../core/paths.js';
import { epub } from '../epub.js';
import { copier } from '../html/asset-strategies.js';
import { rewriteAssetUrls } from '../html/assets.js';
import { chaptersOf, linkAcross, titleOf } from '../html/chapters.js';
import { element, parseHtml } from '../html/dom.js';
import { footnoteList } from '../html/footnotes.js';
import { labelsOf } from '../html/labels.js';
import { rebaseLinks } from '../html/links.js';
import { convertPage, type Page } from '../html/page.js';
import { browserScript, siteCss } from '../html/site-files.js';
import { publishedUrl, withVersionSwitcher } from '../html/version-switcher.js';
import { pdf } from '../pdf.js';
import { enhanceContent, readSections } from './content.js';
import { addDarkColors } from './dark-colors.js';
import { manualHead, withSiteFiles } from './head.js';
import { INLINE_OUTLINE_SLOT, layOutPage, type SiteLayout } from './layout.js';
import { buildPageTree, createSidebar, outlineList, type PageNode, previousAndNext } from './navigation.js';
import { extractStyles, splitFooter, splitHeader, titleReplacer } from './page-frame.js';
import { searchIndexScript } from './search-index.js';
import { readSiteSettings, type SiteSettings } from './settings.js';
import { SITE_FILES } from './site-data.js';
import { createSourceLinks, type SourceLinks } from './source-links.js';

/** Marks where a page goes between the header docinfo and the footer docinfo. */
const PAGE_SLOT = '<!--galley:page-->';
/** Marks the end of the footer, which is parsed with the docinfo but shown within the page. */
const FOOTER_END = '<!--galley:footer-->';

/** A documentation site in a folder that holds all it needs: the pages, styles, scripts, images and search index. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const folder = folderOf(path);
  const { page, settings, sourceLinks } = await convertForSite(job);
  const { document, stylesheet } = page;
  const labels = labelsOf(document);
  const copies = new Map<string, Buffer>();
  const copy = copier(job, copies);
  const rewriteUrls = async (html: string): Promise<string> =>
    rebaseLinks(job, await rewriteAssetUrls(job, html, copy), folder, copies);

  const ownHead = extractStyles(await rewriteUrls(manualHead(page, settings)), copies);
  // The colours of a stylesheet on the web cannot be adapted to a dark page.
  const theme =
    settings.theme ??
    (stylesheet && /^(?:https?:)?\/\//.test(stylesheet.href) && !stylesheet.isDefault ? 'light' : undefined);
  const withTitle = titleReplacer(withVersionSwitcher(job, document, withSiteFiles(ownHead, theme), folder));

  const header = splitHeader(page.header);
  const footer = splitFooter(page.footer);
  const frame = parseHtml(
    await rewriteUrls(`${footer.own}${FOOTER_END}<body>${header.docinfo}${PAGE_SLOT}${footer.end}`),
  );

  const nodes = buildPageTree(chaptersOf(page, '.html'));
  const pages = [];
  for (const node of nodes) {
    const html = node.chapter.section ? chapterHtml(node) : await titlePageHtml(page, header.title);
    const root = parseHtml(await rewriteUrls(html));
    const sections = readSections(root);
    enhanceContent(root, labels);
    markOutlineSlot(root, node);
    pages.push({
      ...node.chapter,
      node,
      root,
      sections,
      parents: node.ancestors.map(({ chapter }) => chapter.title),
    });
  }
  linkPages(document, pages, frame);

  const [ownFooter = '', before = '', after = ''] = toHtml(frame).split(
    new RegExp(`${FOOTER_END}<body>|${PAGE_SLOT}`),
  );
  const site: SiteLayout = {
    title: titleOf(page),
    labels,
    hasThemeButton: theme === undefined,
    downloads: downloadsOf(job, folder),
    frontPageUrl: publishedUrl(job, folder, 'index.html'),
    footer: ownFooter,
  };
  const sidebarFor = createSidebar(nodes);
  const files: [name: string, bytes: Buffer][] = [];
  for (const [index, { file, title, section, node, root, sections }] of pages.entries()) {
    const body = layOutPage(site, {
      sidebar: sidebarFor(node),
      outline: outlineList(sections),
      content: toHtml(root),
      editUrl: await sourceLinks.editUrl(section ? page.placeOf(section).path : job.manual.source),
      previousAndNext: previousAndNext(labels, pages[index - 1], pages[index + 1]),
    });
    // The body's id names the whole manual, and so belongs to the first page.
    const bodyTag = section ? header.bodyTag.replace(/ id="[^"]*"/, '') : header.bodyTag;
    const head = withTitle(section ? `${title} · ${site.title}` : title);
    files.push([file, Buffer.from(`${head}${bodyTag}${before}${body}${after.trimEnd()}\n</html>\n`)]);
  }

  for (const [name, bytes] of copies) {
    if (name.endsWith('.css') && theme !== 'light')
      copies.set(name, Buffer.from(addDarkColors(String(bytes))));
  }
  copies.set(SITE_FILES.styles, Buffer.from(siteCss('theme', 'content', 'layout')));
  copies.set(SITE_FILES.script, Buffer.from(browserScript('site')));
  copies.set(SITE_FILES.search, Buffer.from(browserScript('search')));
  copies.set(SITE_FILES.searchIndex, Buffer.from(searchIndexScript(pages)));
  const all = [...files, ...[...copies].sort(([a], [b]) => compareText(a, b))];
  return { files: all.map(([name, bytes]) => ({ path: `${folder}/${name}`, bytes })) };
}

async function convertForSite(
  job: RenderJob,
): Promise<{ page: Page; settings: SiteSettings; sourceLinks: SourceLinks }> {
  let prepared: { settings: SiteSettings; sourceLinks: SourceLinks } | undefined;
  const page = await convertPage(job, {
    backend: 'html5',
    split: true,
    prepare(document, converter, loaded) {
      prepared = { settings: readSiteSettings(job, document), sourceLinks: createSourceLinks(job, loaded) };
      converter.splitLevel = prepared.settings.chunkLevel;
      converter.listingFooter = prepared.sourceLinks.quotedBy;
      // The site lays out the contents and the text's column by itself.
      if (document.hasAttribute('toc-placement', 'auto')) document.attributes['toc-placement'] = 'site';
      delete document.attributes['max-width'];
    },
  });
  if (!prepared) throw new Error('The manual was converted without being prepared.');
  return { page, ...prepared };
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

/** The frame is on every page, so a link to an id in it needs no file name. */
function linkPages(
  document: Document,
  pages: readonly { file: string; root: ParentNode }[],
  frame: ParentNode,
): void {
  const roots = new Map(pages.map(({ file, root }) => [file, root]));
  const [first] = pages;
  if (first && document.id) {
    const body = element('body', { id: document.id }, first.root.children as ChildNode[]);
    roots.set(first.file, element('html', {}, [body]));
  }
  linkAcross(roots.set('', frame));
}

function toHtml(root: ParentNode): string {
  return serialize(root, { encodeEntities: 'utf8' });
}

function downloadsOf({ manual }: RenderJob, folder: string): SiteLayout['downloads'] {
  return [pdf, epub].flatMap(({ name, mainFile }) => {
    const path = manual.site?.formats?.includes(name) ? mainFile?.(manual) : undefined;
    return path ? { name: name.toUpperCase(), url: encodePath(relativePath(folder, path)) } : [];
  });
}
