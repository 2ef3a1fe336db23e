import type { Element, ParentNode } from 'domhandler';
import { escapeText } from 'entities/escape';
import type { RenderJob } from '../../asciidoc/job.js';
import { extractStyles, removeElements, splitHeader, titleReplacer } from '../chunked/page-frame.js';
import { copier } from '../html/asset-strategies.js';
import { rewriteAssetUrls } from '../html/assets.js';
import { type Chapter, chaptersOf, linkAcross } from '../html/chapters.js';
import { parseHtml } from '../html/dom.js';
import { footnoteList } from '../html/footnotes.js';
import { rebaseLinks } from '../html/links.js';
import { type Page, styledHead } from '../html/page.js';

export interface HelpPages {
  readonly chapters: readonly Chapter[];
  /** By their names within the folder. */
  readonly pages: ReadonlyMap<string, ParentNode>;
  /** The styles and images. */
  readonly copies: ReadonlyMap<string, Buffer>;
}

const NAVIGATION_CSS = `.pages{max-width:62.5em;margin:1em auto;padding:0 .9375em;overflow:hidden}
.pages a[rel=next]{float:right}
`;

/** Stands for the links to other pages, while the manual's own links are being pointed at their files. */
const NAVIGATION = '<!--galley:navigation-->';

/** A page for each part and chapter, with no script. The viewer brings its own contents, index and search. */
export async function writePages(
  job: RenderJob,
  page: Page,
  folder: string,
  charset: string,
): Promise<HelpPages> {
  const copies = new Map<string, Buffer>();
  const carry = copier(job, copies);
  const rewriteUrls = async (html: string): Promise<string> =>
    rebaseLinks(job, await rewriteAssetUrls(job, html, carry), folder, copies);
  // The help compiler knows only the long form of this declaration.
  const declaration = `<meta http-equiv="Content-Type" content="text/html; charset=${charset}">`;
  const head = styledHead(page, false, NAVIGATION_CSS).replace(/<meta charset="[^"]*">/, declaration);
  const withTitle = titleReplacer(extractStyles(await rewriteUrls(removeElements(head, isIconFont)), copies));

  const chapters = chaptersOf(page, '.html');
  const pages = new Map<string, ParentNode>();
  for (const [number, chapter] of chapters.entries()) {
    const links = navigation(chapters[number - 1], chapters[number + 1]);
    const body = (await rewriteUrls(await bodyOf(page, chapter))).replace(NAVIGATION, () => links);
    pages.set(chapter.file, parseHtml(withTitle(chapter.title) + body));
  }
  linkAcross(pages);
  return { chapters, pages, copies };
}

/** Galley's own styles draw the icons, and the viewer would wait for the network. */
function isIconFont({ name, attribs }: Element): boolean {
  return name === 'link' && /^https?:.*font-awesome/.test(attribs.href ?? '');
}

function navigation(previous: Chapter | undefined, next: Chapter | undefined): string {
  const links = [
    previous && `<a rel="prev" href="${previous.file}">&lt; ${escapeText(previous.title)}</a>`,
    next && `<a rel="next" href="${next.file}">${escapeText(next.title)} &gt;</a>`,
  ].filter(Boolean);
  return links.length > 0 ? `<div class="pages">\n${links.join('\n')}\n</div>\n` : '';
}

async function bodyOf(page: Page, { section, html, notes }: Chapter): Promise<string> {
  const { document, header, footer } = page;
  // The first page and a part's page lead to the pages below them.
  const outline = !section || section.level === 0 ? await page.outline(section ?? document) : '';
  const title = document.getAttribute('toc-title', '');
  const contents =
    outline && `<div id="toc" class="toc">\n<div id="toctitle">${title}</div>\n${outline}\n</div>\n`;
  const { bodyTag, docinfo } = splitHeader(header);
  // The body's id names the whole manual, and so belongs to the first page.
  const start = section ? `${bodyTag.replace(/ id="[^"]*"/, '')}${docinfo}<div id="content">\n` : header;
  return `${start}${html}${contents}</div>\n${footnoteList(notes)}${NAVIGATION}${footer}`;
}
