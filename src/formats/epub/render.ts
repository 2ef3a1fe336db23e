import type { AbstractBlock } from '@asciidoctor/core';
import type { ParentNode } from 'domhandler';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { compareText } from '../../core/finding.js';
import { copier } from '../html/asset-strategies.js';
import { findAsset, rewriteAssetUrls } from '../html/assets.js';
import { type Chapter, chaptersOf, linkAcross, titleOf } from '../html/chapters.js';
import { dateOf } from '../html/date.js';
import { element, elementsIn, hasClass, parseHtml, rewrite } from '../html/dom.js';
import { footnoteList } from '../html/footnotes.js';
import { directionOf, languageOf } from '../html/language.js';
import { convertPage, type Page } from '../html/page.js';
import { ownCss } from '../html/styles.js';
import { toXml, xmlText } from '../html/xml.js';
import { makeEpubValid } from './content.js';
import { storeDiagrams, withoutSvgDoctype } from './images.js';
import { NAVIGATION, zipPublication } from './package.js';
import { splitHeader } from './page-header.js';

/** EPUB 3: a title page with the preamble, and a file for each part and chapter. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const page = await convertPage(job, {
    backend: 'epub3',
    docinfoSuffix: '-epub3.html',
    attributes: { icons: null, toc: null, sectanchors: null, sectlinks: null, 'ebook-format': 'epub3' },
    formulasAsSource: true,
    plainImages: true,
    split: true,
  });
  const copies = new Map<string, Buffer>();
  const copyAsset = copier(job, copies);
  const chapters = chaptersOf(page, '.xhtml', ['nav']);
  const bodies = new Map<string, ParentNode>();
  for (const chapter of chapters) {
    const body = parseHtml(await rewriteAssetUrls(job, contentOf(page, chapter), copyAsset));
    makeEpubValid(body, { copies, leaveOut: (address) => void reportLeftOut(job, page, chapter, address) });
    markFootnotes(body);
    bodies.set(chapter.file, body);
  }
  storeDiagrams(page.document, bodies.values(), copies);
  bodies.set(NAVIGATION, await createNavigation(page));
  linkAcross(bodies);

  const coverPath = await findAsset(job, await coverAddress(page));
  const cover = coverPath && (await copyAsset(coverPath, ''));
  const used = new Set([...bodies.values()].flatMap(addressesIn).concat(cover ?? []));
  const titles = new Map(chapters.map(({ file, title }) => [file, title]));
  const files = new Map([
    ...[...bodies].map(
      ([file, body]) => [file, createXhtml(page, titles.get(file) || titleOf(page), body)] as const,
    ),
    ['style.css', Buffer.from(cssOf(page))],
    ...[...copies]
      .filter(([name]) => used.has(name))
      .sort(([a], [b]) => compareText(a, b))
      .map(([name, bytes]) => [name, withoutSvgDoctype(name, bytes)] as const),
  ]);
  const { document } = page;
  const about = {
    document,
    source: job.manual.source,
    title: titleOf(page),
    date: await dateOf(job, document),
  };
  const bytes = zipPublication({ ...about, spine: [...titles.keys()], cover, files });
  return { files: [{ path, bytes }] };
}

function contentOf({ header, document }: Page, { section, html, notes }: Chapter): string {
  const title = section ? '' : splitHeader(header).title;
  const anchor = !section && document.id ? `<a id="${document.id}"></a>` : '';
  return anchor + title + html + footnoteList(notes, 'class="footnotes"');
}

function reportLeftOut(job: RenderJob, page: Page, { section }: Chapter, address: string): void {
  const isTarget = ({ attributes }: AbstractBlock): boolean =>
    attributes.target && address.includes(attributes.target);
  const block = (section ?? page.document).findBy({}, isTarget)[0] ?? section;
  const place = block ? page.placeOf(block) : { path: job.manual.source };
  const shown = address.slice(0, 200);
  job.report({
    rule: 'format-unsupported',
    place,
    problem: `An EPUB cannot hold "${shown}", so a link or its description stands in.`,
    advice: 'Use a PNG, JPEG, GIF, SVG, WebP, MP3 or MP4 file from the repository.',
    subject: shown,
  });
}

/** Reading systems show such a note in a pop-up. */
function markFootnotes(body: ParentNode): void {
  for (const note of elementsIn(body, (element) => element.name === 'div' && hasClass(element, 'footnote'))) {
    note.name = 'aside';
    note.attribs['epub:type'] = 'footnote';
  }
}

async function createNavigation(page: Page): Promise<ParentNode> {
  const first = `<ul><li><a href="#">${xmlText(titleOf(page) || '1')}</a></li>`;
  const outline = ((await page.outline(page.document)) || '<ul></ul>').replace(/<ul[^>]*>/, () => first);
  const title = page.document.getAttribute('toc-title');
  const root = parseHtml(`<nav epub:type="toc">\n${title ? `<h1>${title}</h1>\n` : ''}${outline}\n</nav>`);
  rewrite(root, (node) => {
    if (node.name === 'ul')
      return elementsIn(node, ['li']).length > 0 ? [element('ol', {}, node.children)] : [];
    if (node.name === 'img') return [node.attribs.alt ?? ''];
    return /^(?:nav|h1|li|a)$/.test(node.name) ? undefined : node.children;
  });
  return root;
}

/** `front-cover-image` is a path, or an image macro whose target lies in `imagesdir`. */
async function coverAddress({ document }: Page): Promise<string> {
  const written: string = document.getAttribute('front-cover-image', '');
  const target = /^image::?(.+?)\[.*\]$/.exec(written)?.[1];
  return target ? document.imageUri(target) : written;
}

function addressesIn(body: ParentNode): string[] {
  const addresses = elementsIn(body).flatMap(({ attribs }) => [
    attribs.src,
    attribs.poster,
    attribs['xlink:href'],
  ]);
  return addresses.flatMap((address) => address?.replace(/#.*/, '') ?? []);
}

/** The manual's own stylesheet comes last, less what it would fetch from the web. */
function cssOf({ stylesheet, css }: Page): string {
  const own = stylesheet?.isDefault ? '' : (stylesheet?.css ?? '');
  const offline = own.replace(/@import\s*(?:url\()?["']?(?:https?:)?\/\/[^\s)"']*[^;]*;/g, '');
  return `${ownCss('compact')}${css}\n${offline.replace(/url\(\s*(?!["']?(?:data:|#))[^)]*\)/g, 'none')}`;
}

function createXhtml({ document }: Page, title: string, body: ParentNode): Buffer {
  const lang = languageOf(document);
  const direction = directionOf(document) === 'rtl' ? ' dir="rtl"' : '';
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" lang="${lang}" xml:lang="${lang}"${direction}>
<head>
<title>${xmlText(title)}</title>
<link rel="stylesheet" href="style.css"/>
</head>
<body>
${toXml(body, 'xhtml')}
</body>
</html>
`);
}
