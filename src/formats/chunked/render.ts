import { render as serialize } from 'dom-serializer';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { compareText } from '../../core/finding.js';
import { encodePath } from '../../core/links.js';
import { folderOf, relativePath } from '../../core/paths.js';
import { epub } from '../epub.js';
import { copier } from '../html/asset-strategies.js';
import { rewriteAssetUrls } from '../html/assets.js';
import { titleOf } from '../html/chapters.js';
import { labelsOf } from '../html/labels.js';
import { rebaseLinks } from '../html/links.js';
import { convertPage, type Page } from '../html/page.js';
import { browserScript, siteCss } from '../html/site-files.js';
import { publishedUrl, withVersionSwitcher } from '../html/version-switcher.js';
import { pdf } from '../pdf.js';
import { addDarkColors } from './dark-colors.js';
import { manualHead, withSiteFiles } from './head.js';
import { layOutPage, type SiteLayout } from './layout.js';
import { createSidebar, outlineList, previousAndNext } from './navigation.js';
import { extractStyles, splitHeader, titleReplacer } from './page-frame.js';
import { linkPages, type SitePage, splitIntoPages } from './pages.js';
import { searchIndexScript } from './search-index.js';
import { readSiteSettings, type SiteSettings } from './settings.js';
import { SITE_FILES } from './site-data.js';
import { createSourceLinks, type SourceLinks } from './source-links.js';
import { parseSurroundings } from './surroundings.js';

/** A documentation site in a folder that holds all it needs: the pages, styles, scripts, images and search index. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const folder = folderOf(path);
  const { page, settings, sourceLinks } = await convertForSite(job);
  const labels = labelsOf(page.document);
  const theme = settings.theme ?? (hasRemoteStylesheet(page) ? 'light' : undefined);
  const copies = new Map<string, Buffer>();
  const copy = copier(job, copies);
  const rewriteUrls = async (html: string): Promise<string> =>
    rebaseLinks(job, await rewriteAssetUrls(job, html, copy), folder, copies);

  const head = withSiteFiles(extractStyles(await rewriteUrls(manualHead(page, settings)), copies), theme);
  const withTitle = titleReplacer(withVersionSwitcher(job, page.document, head, folder));
  const surroundings = await parseSurroundings(page, rewriteUrls);
  const pages = await splitIntoPages(page, labels, rewriteUrls);
  linkPages(page.document, pages, surroundings.root);

  const { footer, before, after } = surroundings.toHtml();
  const { bodyTag } = splitHeader(page.header);
  const site: SiteLayout = {
    title: titleOf(page),
    labels,
    hasThemeButton: theme === undefined,
    downloads: downloadsOf(job, folder),
    frontPageUrl: publishedUrl(job, folder, 'index.html'),
    footer,
  };
  const sidebarFor = createSidebar(pages.map(({ node }) => node));
  const files: [name: string, bytes: Buffer][] = [];
  for (const [index, { file, title, section, node, root, sections }] of pages.entries()) {
    const body = layOutPage(site, {
      sidebar: sidebarFor(node),
      outline: outlineList(sections),
      content: serialize(root, { encodeEntities: 'utf8' }),
      editUrl: await sourceLinks.editUrl(section ? page.placeOf(section).path : job.manual.source),
      previousAndNext: previousAndNext(labels, pages[index - 1], pages[index + 1]),
    });
    // The body's id names the whole manual, and so belongs to the first page.
    const start = section
      ? withTitle(`${title} · ${site.title}`) + bodyTag.replace(/ id="[^"]*"/, '')
      : withTitle(title) + bodyTag;
    files.push([file, Buffer.from(start + before + body + after)]);
  }
  const all = [...files, ...otherFiles(copies, pages, theme)];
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

/** The colours of a stylesheet on the web cannot be adapted to a dark page. */
function hasRemoteStylesheet({ stylesheet }: Page): boolean {
  return stylesheet?.isDefault === false && /^(?:https?:)?\/\//.test(stylesheet.href);
}

/** The manual's own images and styles, and the site's styles, scripts and search index. */
function otherFiles(
  copies: ReadonlyMap<string, Buffer>,
  pages: readonly SitePage[],
  theme: string | undefined,
): [name: string, bytes: Buffer][] {
  const files = new Map(copies);
  for (const [name, bytes] of copies) {
    if (name.endsWith('.css') && theme !== 'light')
      files.set(name, Buffer.from(addDarkColors(String(bytes))));
  }
  files.set(SITE_FILES.styles, Buffer.from(siteCss('theme', 'content', 'layout')));
  files.set(SITE_FILES.script, Buffer.from(browserScript('site')));
  files.set(SITE_FILES.search, Buffer.from(browserScript('search')));
  files.set(SITE_FILES.searchIndex, Buffer.from(searchIndexScript(pages)));
  return [...files].sort(([a], [b]) => compareText(a, b));
}

function downloadsOf({ manual }: RenderJob, folder: string): SiteLayout['downloads'] {
  return [pdf, epub].flatMap(({ name, mainFile }) => {
    const path = manual.site?.formats?.includes(name) ? mainFile?.(manual) : undefined;
    return path ? { name: name.toUpperCase(), url: encodePath(relativePath(folder, path)) } : [];
  });
}
