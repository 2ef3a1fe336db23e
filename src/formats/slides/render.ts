import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { render as serialize } from 'dom-serializer';
import { type Element, isTag, isText } from 'domhandler';
import type { Rendered, RenderJob } from '../../asciidoc/job.js';
import { locateElements, splitHeader } from '../epub/page-header.js';
import { embedder } from '../html/asset-strategies.js';
import { rewriteAssetUrls } from '../html/assets.js';
import { linkAcross } from '../html/chapters.js';
import { childElements, elementsIn, hasClass, parseHtml, wordsOf } from '../html/dom.js';
import { footnoteList } from '../html/footnotes.js';
import { rebaseLinks } from '../html/links.js';
import { convertPage, type Page, styledHead } from '../html/page.js';
import { ownCss, styleElement } from '../html/styles.js';

const OPTIONS = {
  hash: true,
  center: false,
  slideNumber: 'c/t',
  width: 1120,
  height: 700,
  transition: 'fade',
};

/** One reveal.js file that needs no network: a title slide, and a slide for each top-level section. */
export async function render(job: RenderJob, path: string): Promise<Rendered> {
  const page = await convertPage(job, {
    backend: 'revealjs',
    docinfoSuffix: '-revealjs.html',
    attributes: { icons: null, toc: null, webfonts: null, nofooter: '' },
    formulasAsSource: true,
    prepare: markIncremental,
  });
  const { stylesheet } = page;
  const own = styleElement(revealFile('reveal.js/reveal.css') + ownCss('compact') + ownCss('slides'));
  const head = styledHead(stylesheet?.isDefault ? { ...page, stylesheet: undefined } : page, false);
  const root = parseHtml(insertAfterTitle(head, own) + bodyOf(page));
  for (const block of elementsIn(root, (element) => hasClass(element, 'incremental'))) revealInSteps(block);
  linkAcross(new Map([['', root]]));

  const carried = await rewriteAssetUrls(job, serialize(root, { encodeEntities: 'utf8' }), embedder(job));
  const scripts = `<script>\n${revealFile('reveal.js')}\n</script>
<script>Reveal.initialize(${JSON.stringify(OPTIONS)});</script>\n`;
  const html = appendToBody(await rebaseLinks(job, carried, job.manual.to), scripts);
  return { files: [{ path, bytes: Buffer.from(html) }] };
}

/** Galley's styles come first, so that the manual's own can override them. */
function insertAfterTitle(head: string, styles: string): string {
  const [title] = locateElements(head, ({ name }) => name === 'title');
  const nextLine = head.indexOf('\n', title?.endIndex ?? 0) + 1;
  return head.slice(0, nextLine) + styles + head.slice(nextLine);
}

function appendToBody(html: string, scripts: string): string {
  const end = html.lastIndexOf('</body>');
  return end < 0 ? html + scripts : html.slice(0, end) + scripts + html.slice(end);
}

function isBlank(html: string): boolean {
  return parseHtml(html).children.every(
    (node) =>
      (isText(node) || (isTag(node) && node.attribs.id === 'header' && childElements(node).length === 0)) &&
      wordsOf(node) === '',
  );
}

function revealFile(specifier: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(specifier), 'utf8');
}

function bodyOf({ header, parts, footer }: Page): string {
  const { opening, title } = splitHeader(header);
  const slides = parts.map(({ section, html, notes }) => {
    const content = (section ? '' : title) + html + footnoteList(notes, 'class="footnotes"');
    const isCover = !section || section.level === 0;
    return isBlank(content) ? '' : `<section${isCover ? ' class="cover"' : ''}>\n${content}</section>\n`;
  });
  return `${opening}<div class="reveal">\n<div class="slides">\n${slides.join('')}</div>\n</div>\n${footer}`;
}

/** Gives the role `incremental` to each block that asks for steps in any of the ways that authors know. */
function markIncremental(document: Page['document']): void {
  for (const block of document.findBy({ traverseDocuments: true })) {
    document.playbackAttributes(block.attributes);
    const isList = /^[uod]list$/.test(block.context);
    const asks = block.hasOption('incremental') || block.hasOption('step') || block.hasAttribute('step');
    if (asks || block.style === 'incremental' || (isList && document.hasAttribute('incremental'))) {
      block.addRole('incremental');
    }
    // As a style, it would mark the list twice.
    if (block.style === 'incremental') block.setStyle(block.context === 'olist' ? 'arabic' : null);
    if (block.hasRole('nonincremental') || block.hasOption('nonincremental')) block.removeRole('incremental');
  }
  document.restoreAttributes();
}

/** A list comes an item at a time, and so does each list of a section. Any other block comes whole. */
function revealInSteps(block: Element): void {
  const isList = (element: Element): boolean => /\b(?:[uodq]|hd|co)list\b/.test(element.attribs.class ?? '');
  const lists =
    hasClass(block, 'sect1') || isList(block) ? [block, ...elementsIn(block)].filter(isList) : undefined;
  const steps = lists?.flatMap((list) =>
    childElements(list).flatMap((items) => childElements(items, 'li', 'dt', 'dd', 'tr')),
  );
  for (const step of steps ?? [block]) {
    if (!hasClass(step, 'fragment')) step.attribs.class = `${step.attribs.class ?? ''} fragment`.trim();
  }
}
