import type { AbstractBlock } from '@asciidoctor/core';
import {
  renderAdmonition,
  renderBody,
  renderExample,
  renderOpen,
  renderPlainParagraph,
  renderQuotation,
  renderSidebar,
  renderThemed,
  type Setter,
} from './boxes.js';
import { renderCode } from './code.js';
import { enter, inset, type PdfContext, warn } from './context.js';
import { captionOf, renderInline, renderParagraph, titleOf } from './inline.js';
import { anchor } from './links.js';
import { renderBulletList, renderCalloutList, renderDescriptionList, renderNumberedList } from './lists.js';
import { renderImage, renderRecording } from './media.js';
import { warnOfFormula } from './pieces.js';
import { renderTable, sideNamed } from './tables.js';
import { type Code, call, named, sequence } from './typst.js';

/** Blocks whose title stands above them. */
const PLAIN = new Map<string, Setter>([
  ['paragraph', (scope) => renderThemed(scope, renderBody, renderPlainParagraph)],
  ['open', (scope) => renderThemed(scope, renderOpen)],
  ['example', (scope) => renderThemed(scope, renderBody, renderExample)],
  ['pass', async (scope) => renderParagraph(await scope.node.content(), scope)],
  ['listing', async (scope) => renderCode(await scope.node.content(), scope)],
  ['literal', async (scope) => renderCode(await scope.node.content(), scope)],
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
const TITLED = new Map<string, Setter>([
  ['admonition', renderAdmonition],
  ['sidebar', renderSidebar],
  ['image', renderImage],
  ['floating_title', renderHeading],
  // Only a table cell puts sections within a block.
  ['section', async (scope) => sequence([await renderHeading(scope), await renderBody(scope)])],
  ['preamble', renderBody],
  ['toc', () => sequence([])],
]);

export async function renderBlocks(blocks: readonly AbstractBlock[], scope: PdfContext): Promise<Code> {
  const parts: Code[] = [];
  for (const node of blocks) parts.push(await renderBlock({ ...scope, node }));
  return sequence(parts);
}

async function renderBlock(outer: PdfContext): Promise<Code> {
  const { node } = outer;
  await enter(outer);
  const roles: string[] = node.roles;
  const side = roles.map((role) => sideNamed(/^text-(.*)/.exec(role)?.[1])).find(Boolean);
  const isKept = node.hasOption('unbreakable');
  const scope = side || isKept ? inset(outer, 0) : outer;
  const target = anchor(node.id, scope);
  const caption = TITLED.has(node.context) ? undefined : await captionOf(scope);
  const body = await (TITLED.get(node.context) ?? PLAIN.get(node.context) ?? renderUnknown)(scope);
  let code = sequence([target, caption && call('block-title', caption), body]);
  if (side) code = call('aligned', [side, code]);
  if (roles.includes('text-justify')) code = call('justified', [code]);
  return isKept ? call('kept-together', [code]) : code;
}

async function renderHeading(scope: PdfContext): Promise<Code> {
  return call('headline', [scope.node.level ?? 1, undefined, renderInline(await titleOf(scope.node), scope)]);
}

async function renderFormula(scope: PdfContext): Promise<Code> {
  warnOfFormula(scope);
  return renderCode(await scope.node.content(), scope);
}

function renderPageBreak({ node, isNested }: PdfContext): Code {
  const weak = !node.hasOption('always');
  return call(isNested ? 'colbreak' : 'pagebreak', [], { weak });
}

function renderUnknown(scope: PdfContext): Promise<Code> {
  warn(scope, `The PDF has no design for a "${scope.node.context}" block, and shows its content plainly.`);
  return renderBody(scope);
}
