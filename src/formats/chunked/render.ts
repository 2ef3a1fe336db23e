import { render as serialize } from 'dom-serializer';
import type { ParentNode } from 'domhandler';
import { escapeText } from 'entities/escape';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { compareText } from '../../core/finding.js';
import { folderOf } from '../../core/paths.js';
import { copier } from '../html/asset-strategies.js';
import { rewriteAssetUrls } from '../html/assets.js';
import { type Chapter, chaptersOf, linkAcross, titleOf } from '../html/chapters.js';
import { parseHtml } from '../html/dom.js';
import { footnoteList } from '../html/footnotes.js';
import { rebaseLinks } from '../html/links.js';
import { convertPage, type Page, styledHead } from '../html/page.js';
import { ownCss } from '../html/styles.js';
import { extractStyles, splitHeader, titleReplacer } from './page-frame.js';

/** A placeholder for the links to other pages, while the manual's own links are being pointed at their files. */
const NAVIGATION = '<!--galley:navigation-->';

/** A folder that holds all it needs: a page for each part and chapter, the styles and the images. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const folder = folderOf(path);
  const page = await convertPage(job, { backend: 'html5', split: true });
  const copies = new Map<string, Buffer>();
  const carry = copier(job, copies);
  const rewriteUrls = async (html: string): Promise<string> =>
    rebaseLinks(job, await rewriteAssetUrls(job, html, carry), folder, copies);
  const head = extractStyles(await rewriteUrls(styledHead(page, false, ownCss('chunked'))), copies);

  const withTitle = titleReplacer(head);

  const chapters = chaptersOf(page, '.html');
  const pages = new Map<string, ParentNode>();
  for (const [number, chapter] of chapters.entries()) {
    const title = chapter.section ? `${chapter.title} · ${titleOf(page)}` : chapter.title;
    const ownHead = withTitle(title);
    const links = navigation(page, chapter, chapters[number - 1], chapters[number + 1]);
    const body = (await rewriteUrls(await bodyOf(page, chapter))).replaceAll(NAVIGATION, () => links);
    pages.set(chapter.file, parseHtml(ownHead + body));
  }
  linkAcross(pages);

  const files = [
    ...[...pages].map(
      ([name, root]) => [name, Buffer.from(serialize(root, { encodeEntities: 'utf8' }))] as const,
    ),
    ...[...copies].sort(([a], [b]) => compareText(a, b)),
  ];
  return { files: files.map(([name, bytes]) => ({ path: `${folder}/${name}`, bytes })) };
}

function navigation(page: Page, { section }: Chapter, previous?: Chapter, next?: Chapter): string {
  const home = escapeText(titleOf(page));
  const links = [
    previous && `<a rel="prev" href="${previous.file}">${escapeText(previous.title)}</a>`,
    section && previous?.section && `<a rel="contents" href="index.html">${home}</a>`,
    next && `<a rel="next" href="${next.file}">${escapeText(next.title)}</a>`,
  ].filter(Boolean);
  return links.length > 0 ? `<nav class="pages">\n${links.join('\n')}\n</nav>\n` : '';
}

async function bodyOf(page: Page, chapter: Chapter): Promise<string> {
  const { document, header, footer } = page;
  const { section, html, notes } = chapter;
  const outline = await page.outline(section ?? document);
  const contents = (role: string, title: string): string =>
    `<div id="toc" class="${role}">\n<div id="toctitle">${title}</div>\n${outline}\n</div>\n`;
  const title = document.getAttribute('toc-title', '');
  const end = `</div>\n${footnoteList(notes)}${NAVIGATION}${footer}`;

  if (!section) {
    // The first page is the way to all the others, so it has contents whether or not `toc` is set.
    const hasContents = !outline || (header + html).includes('<ul class="sectlevel');
    return header + html + (hasContents ? '' : contents('toc', title)) + end;
  }
  const { bodyTag, docinfo } = splitHeader(header);
  // The body's id names the whole manual, and so belongs to the first page.
  const start = bodyTag.replace(/ id="[^"]*"/, '') + docinfo;
  if (/\btoc2\b/.test(bodyTag)) {
    const sidebar = contents('toc2', `<a href="#">${title}</a>`).replace(
      '</div>\n',
      () => `</div>\n<p><a href="#${section.id}">${escapeText(chapter.title)}</a></p>\n`,
    );
    return `${start}${sidebar}${NAVIGATION}<div id="content">\n${html}${end}`;
  }
  const chaptersOfPart = section.level === 0 && outline ? contents('toc', title) : '';
  return `${start}${NAVIGATION}<div id="content">\n${html}${chaptersOfPart}${end}`;
}
