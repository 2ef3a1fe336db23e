import { type AbstractBlock, Block, type Document, type Section } from '@asciidoctor/core';
import type { ApiAttributes } from '../../asciidoc/attributes.js';
import type { RenderJob } from '../../asciidoc/job.js';
import { type LoadedManual, loadManual } from '../../asciidoc/load.js';
import { highlightHtml } from '../../highlight/html.js';
import { BREAK, type ConverterOptions, PageConverter } from './converter.js';
import { type HtmlWithNotes, numberFootnotes, removeFootnoteMarks } from './footnotes.js';
import { TERM_MARK } from './index-terms.js';
import { ownCss, type Stylesheet, styleElement, stylesheetOf } from './styles.js';

export interface PageOptions extends ConverterOptions {
  readonly attributes?: ApiAttributes;
  /** What follows `docinfo` in the names of the format's docinfo files. Default: `.html`. */
  readonly docinfoSuffix?: string;
  /** Whether the format is plain text, which needs no styles. */
  readonly unstyled?: boolean;
  /** Whether the parts go into separate files, which takes an id for every section. */
  readonly split?: boolean;
  /** Adjusts the parsed manual before it is converted. */
  prepare?(document: Document): void;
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
  /** Galley's styles, for highlighting and the index. */
  readonly css: string;
  /** The sections below a node, as nested lists of links. */
  outline(node: AbstractBlock): Promise<string>;
}

const STYLESHEET_SLOT = '<!--galley:stylesheet-->';

export async function convertPage(job: RenderJob, options: PageOptions): Promise<Page> {
  const { backend, docinfoSuffix = '.html' } = options;
  const attributes = { copycss: '@', ...options.attributes };
  const converter = new PageConverter(job, options);
  const { document, placeOf, convert } = await loadManual(job, {
    backend,
    converter,
    attributes,
    docinfoSuffix,
  });
  const sections = document.findBy({ context: 'section' }) as Section[];
  const hasIndex = sections.some(({ sectname }) => sectname === 'index');
  if (options.split || hasIndex || document.hasAttribute('toc')) assignSectionIds(document, sections);
  const stylesheet = options.unstyled ? undefined : await stylesheetOf(job, document);
  const toclevels = Math.max(1, Number.parseInt(document.getAttribute('toclevels', '2'), 10) || 1);
  const showsNotes = !document.hasAttribute('nofootnotes');
  const css = [
    stylesheet?.isDefault && document.hasAttribute('icons', 'font') ? ownCss('icons') : '',
    hasIndex ? ownCss('index') : '',
    options.unstyled ? '' : await highlightHtml(job, document),
  ].join('');

  options.prepare?.(document);
  markContentEdges(document);
  overrideAttributes(document);
  const [top = '', ...rest] = (await convert()).split(BREAK);
  document.restoreAttributes();
  const [formula] = converter.formulas;
  if (formula && !options.unstyled) {
    job.report({
      rule: 'format-unsupported',
      place: placeOf(formula),
      problem: 'Formulas are shown as their source in an EPUB and in slides.',
      advice: 'Use an image to show one typeset.',
      severity: 'notice',
    });
  }
  const footer = `${rest.pop()?.replace(/^\n<\/div>\n/, '')}\n`;
  const pieces = hasIndex
    ? (await import('./book-index.js')).fillIndex(document, converter.terms, [top, ...rest])
    : [top, ...rest].map((piece) => (converter.terms.length > 0 ? piece.replace(TERM_MARK, '') : piece));
  const [opening, ...noted] = numberFootnotes(converter.footnotes, pieces);
  const [head = '', header = ''] = (opening?.html ?? '').split(/(?<=\n<\/head>\n)(?=<body)/);
  return {
    document,
    placeOf,
    head: insertStylesheetSlot(head, stylesheet),
    header,
    parts: noted.map(({ html, notes }, index) => ({
      section: converter.chapters[index - 1],
      html: index === 0 ? html.slice(1) : html,
      notes: showsNotes ? (index === 0 ? opening?.notes : '') + notes : '',
    })),
    footer,
    stylesheet,
    css,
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

function insertStylesheetSlot(head: string, stylesheet: Stylesheet | undefined): string {
  const start = head.indexOf('</title>\n') + '</title>\n'.length;
  if (!stylesheet) return head.slice(0, start) + STYLESHEET_SLOT + head.slice(start);
  const link = /<link rel="stylesheet" href="(?![^"]*fonts\.googleapis\.com\/css\?family=)[^"]*"\/?>\n/;
  return head.slice(0, start) + head.slice(start).replace(link, STYLESHEET_SLOT);
}

/** The page's head, with its stylesheet inside it or as a link, and our own styles after that. */
export function styledHead({ head, stylesheet, css }: Page, asLink: boolean, moreCss = ''): string {
  const link = stylesheet ? `<link rel="stylesheet" href="${stylesheet.href}">\n` : '';
  const main = asLink || stylesheet?.css === undefined ? link : styleElement(stylesheet.css);
  return head.replace(STYLESHEET_SLOT, () => main + styleElement(css + moreCss));
}
