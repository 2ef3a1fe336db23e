import type { AbstractBlock } from '@asciidoctor/core';
import { figureOf } from '../../figures/figure.js';
import {
  type BlockRenderer,
  renderAdmonition,
  renderBody,
  renderExample,
  renderOpen,
  renderPlainParagraph,
  renderQuotation,
  renderSidebar,
  renderThemed,
} from './boxes.js';
import { renderCode } from './code.js';
import { enter, inset, type PdfContext, warn } from './context.js';
import { renderBlockFormula } from './figures.js';
import { captionOf, renderInline, renderParagraph, titleOf } from './inline.js';
import { anchor } from './links.js';
import { renderBulletList, renderCalloutList, renderDescriptionList, renderNumberedList } from './lists.js';
import { renderImage, renderRecording } from './media.js';
import { renderTable, sideNamed } from './tables.js';
import { type Code, call, named, sequence } from './typst.js';

/** Blocks whose title stands above them. */
const PLAIN = new Map<string, BlockRenderer>([
  ['paragraph', (context) => renderThemed(context, renderBody, renderPlainParagraph)],
  ['open', (context) => renderThemed(context, renderOpen)],
  ['example', (context) => renderThemed(context, renderBody, renderExample)],
  ['pass', async (context) => renderParagraph(await context.node.content(), context)],
  ['listing', async (context) => renderCode(await context.node.content(), context)],
  ['literal', async (context) => renderCode(await context.node.content(), context)],
  ['stem', renderFormula],
  ['quote', renderQuotation],
  ['verse', renderQuotation],
  ['ulist', renderBulletList],
  ['olist', renderNumberedList],
  ['colist', renderCalloutList],
  ['dlist', renderDescriptionList],
  ['table', renderTable],
  ['audio', renderRecording],
  ['video', renderRecording],
  ['thematic_break', () => named('rule')],
  ['page_break', renderPageBreak],
]);

/** Blocks that set their own title. */
const TITLED = new Map<string, BlockRenderer>([
  ['admonition', renderAdmonition],
  ['sidebar', renderSidebar],
  ['image', renderImage],
  ['floating_title', renderHeading],
  // Only a table cell puts sections within a block.
  ['section', async (context) => sequence([await renderHeading(context), await renderBody(context)])],
  ['preamble', renderBody],
  ['toc', () => sequence([])],
]);

export async function renderBlocks(blocks: readonly AbstractBlock[], context: PdfContext): Promise<Code> {
  const parts: Code[] = [];
  for (const node of blocks) parts.push(await renderBlock({ ...context, node }));
  return sequence(parts);
}

async function renderBlock(outer: PdfContext): Promise<Code> {
  const { node } = outer;
  await enter(outer);
  const roles: string[] = node.roles;
  const side = roles.map((role) => sideNamed(/^text-(.*)/.exec(role)?.[1])).find(Boolean);
  const isKept = node.hasOption('unbreakable');
  const context = side || isKept ? inset(outer, 0) : outer;
  const target = anchor(node.id, context);
  const caption = TITLED.has(node.context) ? undefined : await captionOf(context);
  const body = await (TITLED.get(node.context) ?? PLAIN.get(node.context) ?? renderUnknown)(context);
  let code = sequence([target, caption && call('block-title', caption), body]);
  if (side) code = call('aligned', [side, code]);
  if (roles.includes('text-justify')) code = call('justified', [code]);
  return isKept ? call('kept-together', [code]) : code;
}

async function renderHeading(context: PdfContext): Promise<Code> {
  return call('headline', [
    context.node.level ?? 1,
    undefined,
    renderInline(await titleOf(context.node), context),
  ]);
}

async function renderFormula(context: PdfContext): Promise<Code> {
  const figure = figureOf(context.node);
  return figure ? renderBlockFormula(figure, context) : renderCode(await context.node.content(), context);
}

function renderPageBreak({ node, isNested }: PdfContext): Code {
  const weak = !node.hasOption('always');
  return call(isNested ? 'colbreak' : 'pagebreak', [], { weak });
}

function renderUnknown(context: PdfContext): Promise<Code> {
  warn(context, {
    problem: `The PDF has no design for a "${context.node.context}" block, and shows its content plainly.`,
  });
  return renderBody(context);
}
