// Inline content in a form that belongs to no output format. Text, man pages, PDF, TeX and ODT are written from it.
import type { Figure } from '../../figures/figure.js';

/** A role is written with a dot before it, as in AsciiDoc. */
export type InlineStyle =
  'strong' | 'emphasis' | 'code' | 'mark' | 'key' | 'button' | 'super' | 'sub' | `.${string}`;

/** The attributes of an image or icon macro, or of an `<img>`. `macro` is set where a macro made the image. */
export type MacroAttributes = Readonly<Record<string, string | undefined>>;

export interface Formula {
  readonly kind: 'formula';
  readonly notation: 'asciimath' | 'latexmath';
  readonly source: string;
  /** Undefined where the formula could not be drawn. The reason has been reported. */
  readonly figure?: Figure | undefined;
}

export interface Footnote {
  readonly kind: 'footnote';
  /** All marks of one footnote have the same name. */
  readonly name: string;
  /** Empty where the mark only refers to a footnote that is written elsewhere. */
  readonly children: readonly Inline[];
}

/** An entry for the index. Where the term is also shown in the text, its words follow as ordinary text. */
export interface IndexTerm {
  readonly kind: 'index-term';
  /** The primary term and the terms below it. */
  readonly levels: readonly (readonly Inline[])[];
  readonly see: readonly (readonly Inline[])[];
  readonly seeAlso: readonly (readonly Inline[])[];
}

/** An HTML element from a passthrough that is more than a style. */
export interface RawElement {
  readonly kind: 'element';
  readonly name: string;
  /** A block has lines of its own, a cell is followed by a space, and a hidden element has no text for readers. */
  readonly display: 'inline' | 'block' | 'cell' | 'hidden';
  /** Whether only a browser can show it properly, like a form or a table. */
  readonly needsBrowser: boolean;
  /** What a video, an audio player or a frame shows. */
  readonly address?: string | undefined;
  readonly children: readonly Inline[];
}

export type Inline =
  /** White space is as it was written. Each format collapses it in its own way. */
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'line-break' }
  | { readonly kind: 'styled'; readonly styles: readonly InlineStyle[]; readonly children: readonly Inline[] }
  /** The address of a cross-reference is `#` and an id. */
  | { readonly kind: 'link'; readonly address: string; readonly children: readonly Inline[] }
  | { readonly kind: 'anchor'; readonly id: string }
  | { readonly kind: 'image'; readonly attributes: MacroAttributes }
  | {
      readonly kind: 'icon';
      readonly name: string;
      readonly alt: string;
      readonly attributes: MacroAttributes;
    }
  | { readonly kind: 'callout'; readonly number: string }
  /** The mark of a footnote that already has its number, such as `[1]`. */
  | { readonly kind: 'footnote-mark'; readonly children: readonly Inline[] }
  | Footnote
  | Formula
  | IndexTerm
  | RawElement;

export function stylesOfRoles(roles: readonly string[]): InlineStyle[] {
  return roles.map((role) => `.${role}` as const);
}

/** The characters of some content, without its images, footnotes and index entries. */
export function textOf(inlines: readonly Inline[]): string {
  return inlines
    .map((inline) => {
      if (inline.kind === 'text') return inline.text;
      if (inline.kind === 'formula') return inline.source;
      return inline.kind !== 'footnote' && 'children' in inline ? textOf(inline.children) : '';
    })
    .join('');
}

/** The same characters on one line. */
export function wordsOf(inlines: readonly Inline[]): string {
  return textOf(inlines)
    .replace(/[ \t\r\n]+/g, ' ')
    .trim();
}
