// A whole manual as plain data that belongs to no output format. TeX and ODT are written from it.
import type { Place } from '../../core/finding.js';
import type { Formula, IndexTerm, Inline } from '../inline/model.js';
import type { PageSetup } from '../pdf/page-setup.js';
import type { Slot, Span } from '../table-grid.js';

/** Outside code, white space is collapsed and trimmed, and raw HTML elements and icons have become text. */
export type Content = readonly Inline[];

export type Side = 'left' | 'center' | 'right';

export interface Caption {
  /** Such as `Figure 2. `, or empty. */
  readonly label: string;
  readonly title: Content;
}

/** The heading of a section. Sections are not nested: a section's blocks follow its heading. */
export interface SectionHeading {
  readonly kind: 'section';
  /** 0 for a part, and 1 for a book's chapter. */
  readonly level: number;
  /** Asciidoctor's name for the kind of section, such as `appendix`. */
  readonly name: string;
  /** What HTML shows before the title, such as `2.1.` or `Appendix A:`, and the bare number in that. */
  readonly label: string;
  readonly number: string | undefined;
  readonly title: Content;
}

export interface CodeLine {
  readonly number: number | undefined;
  readonly isHighlighted: boolean;
  /** A token has the role `token-KIND`. Tabs have been expanded. */
  readonly content: Content;
}

export interface Box {
  readonly kind: 'box';
  readonly variant: 'open' | 'example' | 'sidebar' | 'quote' | 'abstract' | 'admonition';
  /** An admonition's label, such as "Note". */
  readonly label?: Content;
  readonly attribution?: Content;
  readonly blocks: readonly Block[];
}

export interface ListItem {
  /** For an item of a checklist. */
  readonly isChecked?: boolean;
  readonly blocks: readonly Block[];
}

export interface List {
  readonly kind: 'list';
  readonly marker: 'bullet' | 'number' | 'callout' | 'none';
  /** Asciidoctor's style of numbering, such as `loweralpha`. */
  readonly numbering: string;
  readonly start: number;
  readonly step: 1 | -1;
  readonly items: readonly ListItem[];
}

export interface Definition {
  readonly terms: readonly Content[];
  readonly blocks: readonly Block[];
}

export interface Cell extends Span {
  readonly blocks: readonly Block[];
  readonly align: Side;
  readonly verticalAlign: 'top' | 'middle' | 'bottom';
  /** Whether it is in the header row, or has the style of a header. */
  readonly isHeader: boolean;
}

export interface Table {
  readonly kind: 'table';
  /** Each column's share of the table. They add up to 1. */
  readonly columns: readonly number[];
  /** The table's share of the line. */
  readonly width: number;
  readonly rowCount: number;
  readonly headRows: number;
  /** In reading order. They tile the table. */
  readonly slots: readonly Slot<Cell>[];
  /** Which lines are drawn: around the table, and between its cells. */
  readonly lines: Readonly<Record<'ends' | 'sides' | 'rows' | 'columns', boolean>>;
}

export type BlockBody =
  | SectionHeading
  /** A heading that starts no section. */
  | { readonly kind: 'heading'; readonly level: number; readonly title: Content }
  | { readonly kind: 'paragraph'; readonly content: Content }
  | { readonly kind: 'code'; readonly lines: readonly CodeLine[] }
  | { readonly kind: 'definitions'; readonly items: readonly Definition[] }
  | { readonly kind: 'image'; readonly image: Extract<Inline, { kind: 'image' }> }
  | { readonly kind: 'display-formula'; readonly formula: Formula }
  /** `levels`: the deepest level of section that it lists. */
  | { readonly kind: 'contents'; readonly title: Content; readonly levels: number }
  | { readonly kind: 'index' | 'rule' | 'page-break' }
  | Box
  | List
  | Table;

export type Block = BlockBody & {
  readonly id?: string | undefined;
  readonly caption?: Caption | undefined;
  readonly align?: Side | undefined;
  readonly place?: Place;
};

export interface Image {
  readonly type: 'png' | 'jpg' | 'gif' | 'webp' | 'bmp' | 'svg';
  readonly bytes: Buffer;
  /** Its own size, in points. */
  readonly width: number;
  readonly height: number;
  /** Its file's name without the extension, and where the manual first shows it. */
  readonly name: string;
  readonly place: Place;
}

export interface PrintDocument {
  readonly title: Content | undefined;
  readonly subtitle: Content | undefined;
  readonly authors: readonly { readonly name: Content; readonly email: Content }[];
  /** The version, the date and the remark, as far as they are given. */
  readonly revision: readonly Content[];
  readonly isBook: boolean;
  readonly language: string;
  readonly page: PageSetup;
  /** The manual's attributes, as they are at the end of its header. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly blocks: readonly Block[];
  /** Every id that a cross-reference can lead to. */
  readonly ids: ReadonlySet<string>;
  /** The text of each footnote, by name. */
  readonly footnotes: ReadonlyMap<string, Content>;
  readonly terms: readonly IndexTerm[];
  /** By address. One that cannot be shown is absent, and has been reported. */
  readonly images: ReadonlyMap<string, Image>;
}
