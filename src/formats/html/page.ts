import { type AbstractBlock, Block, type Document, type Section } from '@asciidoctor/core';
import type { ApiAttributes } from '../../asciidoc/attributes.js';
import type { RenderJob } from '../../asciidoc/job.js';
import { type LoadedManual, loadManual } from '../../asciidoc/load.js';
import { highlightHtml } from '../../highlight/html.js';
import { BREAK, type ConverterOptions, PageConverter } from './converter.js';
import { type HtmlWithNotes, numberFootnotes, removeFootnoteMarks } from './footnotes.js';
import { iconCss } from './icons.js';
import { type AnchoredTerm, TERM_MARK } from './index-terms.js';
import { directionOf } from './language.js';
import { joinUnspacedLines } from './line-joins.js';
import { ownCss, type Stylesheet, styleElement, stylesheetOf } from './styles.js';

export interface PageOptions extends ConverterOptions {
  readonly attributes?: ApiAttributes;
  /** What follows `docinfo` in the names of the format's docinfo files. Default: `.html`. */
  readonly docinfoSuffix?: string;
  /** Whether the format is plain text, which needs no styles. */
  readonly unstyled?: boolean;
  /** Whether the parts go into separate files, which takes an id for every section. */
  readonly split?: boolean;
  /** Whether each index term gets an anchor, even in a manual without an `[index]` section. */
  readonly anchorTerms?: boolean;
  /** Adjusts the parsed manual, or the converter, before the manual is converted. */
  prepare?(document: Document, converter: PageConverter, loaded: LoadedManual): void;
}

/** What comes before the first section, or else a part or a chapter. */
export interface Part extends HtmlWithNotes {
  readonly section: Section | undefined;
}

/** A manual as Asciidoctor's HTML, split into its parts. The addresses of its assets are not yet rewritten. */
export interface Page {
  readonly document: Document;
  readonly placeOf: LoadedManual['placeOf'];
  /** From the doctype to `</head>`, with `STYLESHEET_SLOT` in it. */
  readonly head: string;
  /** From `<body>` to the start of the content. */
  readonly header: string;
  readonly parts: readonly Part[];
  /** What follows the content and the footnotes, to `</html>`. */
  readonly footer: string;
  readonly stylesheet: Stylesheet | undefined;
  /** Galley's styles, for highlighting, icons and the index. */
  readonly css: string;
  /** The index terms that have anchors, in reading order. */
  readonly terms: readonly AnchoredTerm[];
  /** The sections below a node, as nested lists of links. */
  outline(node: AbstractBlock): Promise<string>;
}

const MATHJAX_SCRIPTS = /<script type="text\/x-mathjax-config">.*?MathJax\.js[^>]*><\/script>\n/s;
const STYLESHEET_SLOT = '<!--galley:stylesheet-->';

export async function convertPage(job: RenderJob, options: PageOptions): Promise<Page> {
  const { backend, docinfoSuffix = '.html' } = options;
  const attributes = { copycss: '@', ...options.attributes };
  const converter = new PageConverter(job, options);
  const loaded = await loadManual(job, {
    backend,
    converter,
    attributes,
    docinfoSuffix,
    figuresAsSource: options.unstyled,
  });
  const { document, placeOf, convert } = loaded;
  const sections = document.findBy({ context: 'section' }) as Section[];
  const hasIndex = sections.some(({ sectname }) => sectname === 'index');
  if (options.split || hasIndex || document.hasAttribute('toc')) assignSectionIds(document, sections);
  const stylesheet = options.unstyled ? undefined : await stylesheetOf(job, document);
  const toclevels = Math.max(1, Number.parseInt(document.getAttribute('toclevels', '2'), 10) || 1);
  const showsNotes = !document.hasAttribute('nofootnotes');
  const css = [
    hasIndex ? ownCss('index') : '',
    options.unstyled ? '' : await highlightHtml(job, document),
  ].join('');

  options.prepare?.(document, converter, loaded);
  markContentEdges(document);
  overrideAttributes(document);
  const [top = '', ...rest] = (await convert()).split(BREAK);
  document.restoreAttributes();
  const end = `${rest.pop()?.replace(/^\n<\/div>\n/, '')}\n`;
  const footer = end.replace(MATHJAX_SCRIPTS, (scripts) =>
    converter.usesMathJax(document) ? withMathJaxFolder(scripts, document) : '',
  );
  const { pieces, terms } =
    hasIndex || options.anchorTerms
      ? (await import('./book-index.js')).fillIndex(document, converter.terms, [top, ...rest])
      : { pieces: [top, ...rest].map((piece) => piece.replace(TERM_MARK, '')), terms: [] };
  const [opening, ...noted] = numberFootnotes(converter.footnotes, pieces);
  const [head = '', header = ''] = (opening?.html ?? '').split(/(?<=\n<\/head>\n)(?=<body)/);
  return {
    document,
    placeOf,
    head: insertStylesheetSlot(withDirection(head, document), stylesheet),
    header,
    parts: noted.map(({ html, notes }, index) => ({
      section: converter.chapters[index - 1],
      html: joinUnspacedLines(index === 0 ? html.slice(1) : html),
      notes: showsNotes ? joinUnspacedLines((index === 0 ? opening?.notes : '') + notes) : '',
    })),
    footer,
    stylesheet,
    css: options.unstyled
      ? css
      : css + iconCss(document, [...pieces, footer, ...converter.footnotes.map(({ text }) => text ?? '')]),
    terms,
    outline: async (node) =>
      removeFootnoteMarks((await converter.convert_outline(node, { toclevels })) ?? ''),
  };
}

/** `:sectids!:` leaves nothing to link to. */
function assignSectionIds(document: Document, sections: readonly Section[]): void {
  for (const section of sections) {
    if (section.id || section === document.getHeader()) continue;
    section.id = section.generateId() || '_section';
    document.register('refs', [section.id, section]);
  }
}

function markContentEdges(document: Document): void {
  const edge = (): Block => new Block(document, 'pass', { source: BREAK });
  document.blocks.unshift(edge());
  document.blocks.push(edge());
}

function overrideAttributes(document: Document): void {
  // The doctype `inline` would give a fragment, not a page.
  if (document.doctype === 'inline') document.doctype = 'article';
  // With a link, Asciidoctor does not look for the stylesheet on the disk.
  Object.assign(document.attributes, { linkcss: '', nofootnotes: '' });
  // Every output is UTF-8, whatever its source was.
  if (!/^utf-8$/i.test(document.getAttribute('encoding', 'UTF-8'))) document.attributes.encoding = 'UTF-8';
}

/** An empty `mathjaxdir` leaves Asciidoctor's address. */
function withMathJaxFolder(scripts: string, document: Document): string {
  const folder = String(document.getAttribute('mathjaxdir', '')).replace(/\/$/, '');
  return folder
    ? scripts.replace(/(?<=src=")[^"]*(?=\/MathJax\.js)/, () => folder.replaceAll('"', '&quot;'))
    : scripts;
}

function withDirection(head: string, document: Document): string {
  return directionOf(document) === 'rtl' ? head.replace('<html', '<html dir="rtl"') : head;
}

function insertStylesheetSlot(head: string, stylesheet: Stylesheet | undefined): string {
  const start = head.indexOf('</title>\n') + '</title>\n'.length;
  if (!stylesheet) return head.slice(0, start) + STYLESHEET_SLOT + head.slice(start);
  const link = /<link rel="stylesheet" href="(?![^"]*fonts\.googleapis\.com\/css\?family=)[^"]*"\/?>\n/;
  return head.slice(0, start) + head.slice(start).replace(link, STYLESHEET_SLOT);
}

/** The page's head, with its stylesheet inside it or as a link, and Galley's styles after that. */
export function styledHead({ head, stylesheet, css, document }: Page, asLink: boolean, moreCss = ''): string {
  const additions = [
    stylesheet?.isDefault && document.hasAttribute('icons', 'font') ? ownCss('icons') : '',
    stylesheet?.isDefault && directionOf(document) === 'rtl' ? ownCss('right-to-left') : '',
  ].join('');
  const link = stylesheet ? `<link rel="stylesheet" href="${stylesheet.href}">\n` : '';
  const main = asLink || stylesheet?.css === undefined ? link : styleElement(stylesheet.css);
  return head.replace(STYLESHEET_SLOT, () => main + styleElement(additions + css + moreCss));
}
