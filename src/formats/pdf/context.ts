import type { AbstractBlock } from '@asciidoctor/core';
import type { RenderJob } from '../../asciidoc/job.js';
import type { LoadedManual } from '../../asciidoc/load.js';
import type { Place, Wording } from '../../core/finding.js';
import type { Highlighter } from '../../highlight/highlighter.js';
import type { Theme } from '../../highlight/themes.js';
import type { PageSetup } from './page-setup.js';
import type { PdfTheme } from './theme/theme.js';
import type { Code } from './typst.js';
import type { TypstDocument } from './typst-document.js';

/** What rendering a block needs to know: the manual, and where the block is in it. */
export interface PdfContext {
  readonly job: RenderJob;
  readonly loaded: LoadedManual;
  readonly highlighter: Highlighter;
  readonly page: PageSetup;
  /** The manual's asciidoctor-pdf theme, if it has one. */
  readonly pdfTheme: PdfTheme | undefined;
  readonly draft: TypstDocument;
  /** The block that is being rendered. Findings are reported at it. */
  readonly node: AbstractBlock;
  /** Roughly the width of the column, in points. */
  readonly width: number;
  /** Whether the block lies within a box, a list or a table. */
  readonly isNested: boolean;
  /** The highlighting theme of the block around this one, such as a transcript's. */
  readonly theme?: Theme;
  /** Renders the blocks within a block. It is passed along because lists and tables hold blocks in turn. */
  readonly renderBlocks: (blocks: readonly AbstractBlock[], context: PdfContext) => Promise<Code>;
}

/** The context within a box that takes `ems` of the width. */
export function inset(context: PdfContext, ems: number): PdfContext {
  return { ...context, isNested: true, width: context.width - ems * context.page.fontSize };
}

/** Applies the attribute entries above a block, and lets the checks see it. The converter returns nothing for it. */
export async function enter({ node, draft }: PdfContext): Promise<void> {
  await node.convert();
  if (node.id) draft.markup.push(`<a id="${node.id}">`);
}

export function warn(
  context: PdfContext,
  wording: Wording,
  place: Place = context.loaded.placeOf(context.node),
): void {
  context.job.report({ rule: 'format-unsupported', place, ...wording });
}

/** Where the converted manual sets an attribute. One from the configuration is placed at the manual's start. */
export function placeOfAttribute({ loaded }: PdfContext, name: string): Place {
  const entry = loaded.inspection().lines.find(({ text }) => text.startsWith(`:${name}:`));
  return entry ? { path: entry.path, line: entry.line, column: 1 } : loaded.placeOf(loaded.document);
}

/** An attribute of the node itself, as text. */
/** A value of the manual's theme that is a word or a text. */
export function themeText({ pdfTheme }: PdfContext, key: string): string | undefined {
  const value = pdfTheme?.style[key];
  return typeof value === 'string' ? value : undefined;
}
