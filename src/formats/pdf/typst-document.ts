import type { AbstractBlock } from '@asciidoctor/core';
import type { Figure } from '../../figures/figure.js';
import type { Code } from './typst.js';

/** A block at the top level of the manual: the unit that falls back to plain text if Typst refuses it. */
export interface TopLevelBlock {
  readonly node: AbstractBlock;
  /** A function if the code depends on the whole manual, as the table of contents does. */
  readonly code: Code | (() => Code);
  readonly anchors: readonly string[];
  readonly words: readonly string[];
}

export interface Picture {
  readonly node: AbstractBlock;
  /** As a web page would have it. */
  readonly address: string;
  /** Whether it comes from an image macro, whose absence is reported in every format. */
  readonly isMacro: boolean;
  /** The attribute of the document that names it, such as `front-cover-image`. */
  readonly attribute: string | undefined;
}

export interface ContentsEntry {
  readonly id: string;
  readonly kind: 'part' | 'chapter' | 'section';
  readonly level: number;
  /** The deepest level that the section's own `toclevels`, or that of one around it, admits. */
  readonly levels: number | undefined;
  readonly number: string | undefined;
  readonly title: Code;
}

export interface IndexKey {
  readonly text: string;
  readonly code: Code;
}

export interface IndexTerm {
  readonly id: string;
  readonly keys: readonly IndexKey[];
  readonly see: readonly IndexKey[];
  readonly seeAlso: readonly IndexKey[];
}

/** The label of the first page. Galley's own labels hold a space, which no id of a document does. */
export const TOP = 'top of the manual';

/** What has been gathered on the way through a manual. */
export class TypstDocument {
  readonly blocks: TopLevelBlock[] = [];
  readonly pictures: Picture[] = [];
  /** The inline formulas, which converted text refers to by their index. */
  readonly figures: Figure[] = [];
  readonly contents: ContentsEntry[] = [];
  readonly terms: IndexTerm[] = [];
  readonly links: { readonly id: string; readonly node: AbstractBlock }[] = [];
  /** The HTML that was set, in which the checks of every format look for ids and undefined attributes. */
  readonly markup: string[] = [];
  readonly targets = new Set<string>();
  /** Where each character beyond ASCII first appears. */
  readonly characters = new Map<string, AbstractBlock>();
  #anchors: string[] = [];
  #words: string[] = [];

  /** Takes a label, and tells whether it was still free. Of two places with one id, the first wins. */
  claim(id: string): boolean {
    if (this.targets.has(id)) return false;
    this.targets.add(id);
    this.#anchors.push(id);
    return true;
  }

  claimFresh(): string {
    const id = `place ${this.targets.size}`;
    this.claim(id);
    return id;
  }

  record(text: string, node: AbstractBlock): void {
    this.#words.push(text);
    for (const character of text.match(/[^\0-\x7f]/gu) ?? []) {
      if (!this.characters.has(character)) this.characters.set(character, node);
    }
  }

  /** Adds a top-level block, with the labels and words that were recorded since the previous block. */
  add(node: AbstractBlock, code: TopLevelBlock['code']): void {
    this.blocks.push({ node, code, anchors: this.#anchors, words: this.#words });
    [this.#anchors, this.#words] = [[], []];
  }
}
