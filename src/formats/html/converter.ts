import {
  type AbstractNode,
  type Block,
  type Document,
  Html5Converter,
  type Inline,
  type Section,
} from '@asciidoctor/core';
import type { RenderJob } from '../../asciidoc/job.js';
import { getOrCreate } from '../../core/collections.js';
import { encodePath } from '../../core/links.js';
import { relativePath } from '../../core/paths.js';
import { blockFormulaHtml, inlineFormulaHtml } from '../../figures/html.js';
import { assetText, findAsset } from './assets.js';
import { type Footnote, recordFootnote } from './footnotes.js';
import { INDEX_SLOT, type IndexTerm, markTerm, TERM_MARK } from './index-terms.js';

/** Marks where the HTML may be split: before each part and chapter, and at both ends of the content. */
export const BREAK = '<!--galley:break-->';

export interface ConverterOptions {
  /** What `{backend}` says, for `ifdef` and `ifeval`. */
  readonly backend: string;
  /** Whether the format supports only `<img>`, and no `<svg>` or `<object>`. */
  readonly plainImages?: boolean;
  /** Whether the format must do without MathJax, which comes from the web. */
  readonly formulasAsSource?: boolean;
}

/** Asciidoctor's HTML, with placeholders for footnotes and index terms, which need the whole manual. */
export class PageConverter extends Html5Converter {
  readonly footnotes: Footnote[] = [];
  readonly terms: IndexTerm[] = [];
  /** The sections that follow a `BREAK`, in order. */
  readonly chapters: Section[] = [];
  /** The deepest level of section that follows a `BREAK`. Parts and chapters always do. */
  splitLevel = 0;
  /** Gives the HTML that goes at the end of a listing or literal block. */
  listingFooter: ((block: Block) => Promise<string>) | undefined;
  readonly #titleTerms = new Map<AbstractNode, string[]>();
  readonly #job: RenderJob;
  readonly #options: ConverterOptions;

  constructor(job: RenderJob, options: ConverterOptions) {
    super('html5', { htmlsyntax: options.backend === 'xhtml5' ? 'xml' : 'html' });
    this.#job = job;
    this.#options = options;
  }

  override async convert_section(node: Section): Promise<string> {
    const startsPage = (isPartOrChapter(node) || node.level <= this.splitLevel) && !node.document.isNested();
    if (startsPage) this.chapters.push(node);
    let html = await super.convert_section(node);
    const terms = this.#titleTerms.get(node);
    if (terms) html = html.replace(/<\/h\d>/, (end) => terms.join('') + end);
    // A section ends before the first of its subsections that has a page of its own.
    const endTags = '\n</div>'.repeat(node.level === 0 ? 0 : node.level === 1 ? 2 : 1);
    const contentEnd = html.length - endTags.length;
    const ownEnd = startsPage && html.includes(BREAK) ? html.indexOf(BREAK) : contentEnd;
    const slot = node.sectname === 'index' ? INDEX_SLOT : '';
    if (slot || ownEnd < contentEnd)
      html = html.slice(0, ownEnd) + slot + endTags + html.slice(ownEnd, contentEnd);
    return startsPage ? BREAK + html : html;
  }

  override async convert_listing(node: Block): Promise<string> {
    return this.#withListingFooter(node, await super.convert_listing(node));
  }

  override async convert_literal(node: Block): Promise<string> {
    return this.#withListingFooter(node, await super.convert_literal(node));
  }

  async #withListingFooter(node: Block, html: string): Promise<string> {
    const footer = await this.listingFooter?.(node);
    return footer ? `${html.slice(0, -'</div>'.length)}${footer}</div>` : html;
  }

  /** A table cell's notes join the others, at the end. */
  override convert_embedded(node: AbstractNode): Promise<string> {
    node.attributes.nofootnotes = '';
    return super.convert_embedded(node);
  }

  override async convert_inline_footnote(node: Inline): Promise<string> {
    // A term in a note is listed under the heading of the note's mark.
    const text = node.text ?? '';
    const terms = node.type === 'xref' ? [] : (text.match(TERM_MARK) ?? []);
    const mark = await super.convert_inline_footnote(node);
    return terms.join('') + recordFootnote(this.footnotes, node, mark, text.replace(TERM_MARK, ''));
  }

  override async convert_inline_indexterm(node: Inline): Promise<string> {
    const mark = await markTerm(this.terms, node);
    const shown = await super.convert_inline_indexterm(node);
    if (node.parent.context !== 'section') return mark + shown;
    // `<<Title>>` finds its section by the converted title, so the mark is added later.
    getOrCreate(this.#titleTerms, node.parent, () => []).push(mark);
    return shown;
  }

  /** Antora names another page by an id, and not by its path. Only the manual's kind of project knows where it is. */
  override async convert_inline_anchor(node: Inline): Promise<string> {
    const html = await super.convert_inline_anchor(node);
    const { manual } = this.#job;
    const { path, refid = '', fragment } = node.attributes;
    if (manual.kind === undefined || node.type !== 'xref' || !path) return html;
    const name = refid.replace(/#.*/s, '');
    // Asciidoctor gives the name of a source a new extension, and leaves that of an attachment as it is.
    const isPage = name !== path;
    const target = isPage ? `${name}.adoc` : path;
    const found = await this.#job.resolve({ kind: 'xref', target, from: manual.source });
    const file = found.kind === 'file' ? found.path : '';
    const page = isPage ? file.replace(/\.\w+$/, () => node.document.outfilesuffix) : file;
    const href = page
      ? ` href="${encodePath(relativePath(manual.to, page))}${fragment ? `#${fragment}` : ''}"`
      : '';
    return html.replace(/ href="[^"]*"/, () => href);
  }

  override async convert_image(node: Block): Promise<string> {
    return this.#withLiveSvg(node, node.getAttribute('target'), await super.convert_image(node));
  }

  override async convert_inline_image(node: Inline): Promise<string> {
    return this.#withLiveSvg(node, node.target ?? '', await super.convert_inline_image(node));
  }

  /** Whether the browser typesets the formulas. A manual asks for that by saying where MathJax is. */
  usesMathJax(document: Document): boolean {
    return document.hasAttribute('mathjaxdir') && !this.#options.formulasAsSource;
  }

  override async convert_stem(node: Block): Promise<string> {
    if (this.usesMathJax(node.document)) return super.convert_stem(node);
    return blockFormulaHtml(node) ?? this.convert_literal(node);
  }

  override async convert_inline_quoted(node: Inline): Promise<string> {
    if (node.type?.endsWith('math') && !this.usesMathJax(node.document)) {
      const formula = inlineFormulaHtml(node);
      if (formula) return formula;
      node.type = 'monospaced';
    }
    return super.convert_inline_quoted(node);
  }

  override async convert_pass(node: Block): Promise<string> {
    return anchorOf(node) + (await super.convert_pass(node));
  }

  override async convert_page_break(node: Block): Promise<string> {
    return anchorOf(node) + (await super.convert_page_break(node));
  }

  override async convert_thematic_break(node: Block): Promise<string> {
    return anchorOf(node) + (await super.convert_thematic_break(node));
  }

  /** Secure mode ignores the options `inline` and `interactive`. */
  async #withLiveSvg(node: Block | Inline, target: string, html: string): Promise<string> {
    const isSvg = node.hasAttribute('format', 'svg') || /\.svg|^data:image\/svg\+xml/.test(target);
    if (!isSvg || this.#options.plainImages) return html;
    const url = await node.imageUri(target);
    const element = node.hasOption('inline')
      ? await this.#inlineSvg(node, url)
      : node.hasOption('interactive') && (await this.#interactiveSvg(node, url));
    return element ? html.replace(/<img [^>]*>/, () => element) : html;
  }

  async #inlineSvg(node: AbstractNode, url: string): Promise<string | undefined> {
    // Only a data URI keeps Asciidoctor from reading the disk.
    if (url.startsWith('data:')) return this.readSvgContents(node, url);
    const path = await findAsset(this.#job, url);
    if (path === undefined) return undefined;
    const svg = Buffer.from((await assetText(this.#job, path)).trimEnd());
    return this.readSvgContents(node, `data:image/svg+xml;base64,${svg.toString('base64')}`);
  }

  async #interactiveSvg(node: Block | Inline, url: string): Promise<string> {
    const size = ['width', 'height']
      .filter((name) => node.hasAttribute(name))
      .map((name) => ` ${name}="${node.getAttribute(name)}"`)
      .join('');
    const alt = node.getAlt().replaceAll('"', '&quot;');
    const fallback = node.hasAttribute('fallback')
      ? `<img src="${await node.imageUri(node.getAttribute('fallback'))}" alt="${alt}"${size}>`
      : `<span class="alt">${alt}</span>`;
    return `<object type="image/svg+xml" data="${url}"${size}>${fallback}</object>`;
  }
}

export function isPartOrChapter({ parent, document }: Section): boolean {
  return parent === document || (parent as Section).level === 0;
}

/** Asciidoctor drops the id of some blocks, though a cross-reference may name it. */
function anchorOf({ id }: AbstractNode): string {
  return id ? `<a id="${id}"></a>` : '';
}
