import type { AbstractBlock, AbstractNode } from '@asciidoctor/core';
import type { RenderJob } from '../../asciidoc/job.js';
import type { LoadedManual } from '../../asciidoc/load.js';
import type { Place, Wording } from '../../core/finding.js';
import type { Figure } from '../../figures/figure.js';
import type { Highlighter } from '../../highlight/highlighter.js';
import type { IndexTerm } from '../inline/model.js';
import type { Block, Content, Side } from './model.js';

/** What reading a manual needs, and what it gathers on the way. */
export interface ReadContext {
  readonly job: RenderJob;
  readonly loaded: LoadedManual;
  readonly highlighter: Highlighter;
  /** The format as a message names it, such as "The ODT file". */
  readonly output: string;
  readonly figures: readonly Figure[];
  /** All the HTML that was read. The checks look for ids and attribute references in it. */
  readonly markup: string[];
  readonly ids: Set<string>;
  readonly footnotes: Map<string, Content>;
  readonly terms: IndexTerm[];
  /** Where each image's address is first used, and whether a macro made it. */
  readonly imageUses: Map<string, { readonly place: Place; readonly isMacro: boolean }>;
  /** Passed along, because lists and tables hold blocks in turn. */
  readBlocks(nodes: readonly AbstractBlock[]): Promise<Block[]>;
}

export function warn({ job, loaded }: ReadContext, node: AbstractNode, wording: Wording): void {
  job.report({ rule: 'format-unsupported', place: loaded.placeOf(node), ...wording });
}

/** The first of some names that is a side. A role such as `text-center` counts. */
export function sideAmong(...names: readonly (string | undefined)[]): Side | undefined {
  const bare = names.map((name) => name?.replace(/^text-/, ''));
  return bare.find((name) => name === 'left' || name === 'center' || name === 'right');
}

/** Notes a node's id, so that cross-references can lead to it. */
export function readId({ id }: AbstractBlock, { ids, markup }: ReadContext): string | undefined {
  if (!id) return undefined;
  ids.add(id);
  markup.push(`<a id="${id}">`);
  return id;
}
