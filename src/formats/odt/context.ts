import { getOrCreate } from '../../core/collections.js';
import type { PrintDocument, Side } from '../document/model.js';
import type { IndexTerm } from '../inline/model.js';
import { type Attributes, points, styleName, tag } from './xml.js';

export interface PackageFile {
  readonly mediaType: string;
  /** A folder has none. */
  readonly bytes?: Buffer;
}

/** What the whole file shares. It grows as the text is written, in reading order. */
export class OdtState {
  readonly document: PrintDocument;
  /** The images and formulas, by their path in the package. */
  readonly files = new Map<string, PackageFile>();
  /** The number of each footnote that has been written. */
  readonly footnotes = new Map<string, number>();
  /** The bookmark at each index term. */
  readonly terms: Map<IndexTerm, string>;
  /** 1 where the manual has parts, since they then take the first level of the outline. */
  readonly outlineShift: number;
  readonly #bookmarks = new Set<string>();
  readonly #styles = new Map<string, string>();
  readonly #counts = new Map<string, number>();

  constructor(document: PrintDocument) {
    this.document = document;
    this.outlineShift = Number(
      document.blocks.some((block) => block.kind === 'section' && block.level === 0),
    );
    this.terms = new Map(document.terms.map((term, index) => [term, `_indexterm_${index + 1}`]));
  }

  /** A name that nothing else has, such as `Table3`. */
  nextName(prefix: string): string {
    const number = (this.#counts.get(prefix) ?? 0) + 1;
    this.#counts.set(prefix, number);
    return prefix + number;
  }

  /** A bookmark, the first time that its name is met. */
  bookmark(name: string | undefined): string {
    if (name === undefined || this.#bookmarks.has(name)) return '';
    this.#bookmarks.add(name);
    return tag('text:bookmark', { 'text:name': name });
  }

  /** The name of an unnamed style, which ODF needs for anything that a named style does not say. */
  automaticStyle(element: string, attributes: Attributes, properties: string): string {
    return getOrCreate(this.#styles, JSON.stringify([element, attributes, properties]), () =>
      this.nextName('Auto'),
    );
  }

  writeAutomaticStyles(): string {
    const styles = [...this.#styles].map(([key, name]) => {
      const [element, attributes, properties] = JSON.parse(key) as [string, Attributes, string];
      return tag(element, { 'style:name': name, ...attributes }, properties);
    });
    return tag('office:automatic-styles', {}, styles.join('\n'));
  }
}

/** Where in the manual something is written. Lengths are in points. */
export interface OdtContext {
  readonly state: OdtState;
  /** The width of the page's text or of the table cell, and how far the text is indented within that. */
  readonly width: number;
  readonly indent: number;
  /** The named style of running text here. */
  readonly textStyle: string;
  readonly align?: Side | undefined;
  /** How many `text:list` elements lie around it. Their style gives the indent. */
  readonly listDepth: number;
  readonly isInTable?: boolean;
  readonly isInCode?: boolean;
}

/** Lists may be nested deeper than the page is wide. */
export function indentBy(context: OdtContext, length: number): OdtContext {
  return { ...context, indent: Math.min(context.indent + length, 0.6 * context.width) };
}

/** A named paragraph style, or one made from it that has the indent and the alignment of this place. */
export function paragraphStyle(name: string, context: OdtContext, more: Attributes = {}): string {
  const { indent, listDepth, align, state } = context;
  const properties = {
    'fo:margin-left': indent > 0 && listDepth === 0 ? points(indent) : undefined,
    'fo:text-align': align && { left: undefined, center: 'center', right: 'end' }[align],
    ...more,
  };
  if (Object.values(properties).every((value) => value === undefined)) return styleName(name);
  const attributes = { 'style:family': 'paragraph', 'style:parent-style-name': styleName(name) };
  return state.automaticStyle('style:style', attributes, tag('style:paragraph-properties', properties));
}

export function paragraph(style: string, content: string, context: OdtContext, more?: Attributes): string {
  return `${tag('text:p', { 'text:style-name': paragraphStyle(style, context, more) }, content)}\n`;
}
