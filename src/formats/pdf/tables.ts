import type { AbstractNode } from '@asciidoctor/core';
import { type TableCell as Cell, cellBackgroundOf, type Table } from '../../asciidoc/internals/nodes.js';
import { attributeOf, integerOf } from '../node-attributes.js';
import { placeCells, type Slot } from '../table-grid.js';
import { type PdfContext, warn } from './context.js';
import { renderInline, renderParagraph } from './inline.js';
import { type Code, call, colour, length, named, sequence } from './typst.js';

const SIDES = new Map([
  ['left', named('start')],
  ['center', named('center')],
  ['right', named('end')],
]);

const HEIGHTS = new Map([
  ['middle', named('horizon')],
  ['bottom', named('bottom')],
]);

export function sideNamed(name: string | undefined): Code | undefined {
  return SIDES.get(name ?? '');
}

export async function renderTable(context: PdfContext): Promise<Code> {
  const table = context.node as Table;
  const { head, body, foot } = table.rows;
  const rows = [...head, ...body, ...foot];
  const { columns, slots } = placeCells(rows, table.columns.length, head.length);
  if (slots.length === 0) return sequence([]);
  if (slots.some(isCutShort))
    warn(context, {
      problem: 'A span does not fit its table, so the PDF cuts it short.',
      advice: 'Check the spans.',
    });

  const isAuto = table.hasOption('autowidth');
  const percent = Math.min(integerOf(table, 'tablepcwidth') ?? 100, 100);
  const shares = Array.from({ length: columns }, (_, x) => shareOf(table.columns[x], columns));
  const cells: Code[] = [];
  for (const slot of slots) {
    const share = shares
      .slice(slot.x, slot.x + slot.colspan)
      .reduce((sum: number, column) => sum + (column ?? 100 / columns), 0);
    const width = (context.width * percent * share) / 10_000 - context.page.fontSize;
    cells.push(await renderCell(slot, table, { ...context, width, isNested: true }));
  }

  const headCells = slots.filter(({ y }) => y < head.length).length;
  const header = headCells > 0 ? [call('table.header', cells.slice(0, headCells))] : [];
  const stretches = !isAuto || table.hasAttribute('width') || table.hasRole('stretch');
  const widths = shares.map((share) => {
    if (isAuto) return stretches ? length(1, 'fr') : named('auto');
    return share === undefined ? named('auto') : length(share, 'fr');
  });
  return call('table-block', [widths, ...header, ...cells.slice(headCells)], {
    width: stretches ? length(percent, '%') : named('auto'),
    side: [attributeOf(table, 'align'), attributeOf(table, 'float'), ...table.roles]
      .map(sideNamed)
      .find(Boolean),
    count: rows.length,
    head: head.length,
    frame: String(table.getAttribute('frame', 'all', 'table-frame')),
    lines: String(table.getAttribute('grid', 'all', 'table-grid')),
  });
}

function isCutShort({ cell, colspan, rowspan }: Slot<Cell>): boolean {
  return (cell?.colspan ?? 1) > colspan || (cell?.rowspan ?? 1) > rowspan;
}

/** The column's width in per cent, or undefined where its content decides. */
function shareOf(column: AbstractNode | undefined, columns: number): number | undefined {
  if (column?.hasOption('autowidth')) return undefined;
  return Number(column?.getAttribute('colpcwidth')) || 100 / columns;
}

async function renderCell(
  { cell, y, colspan, rowspan }: Slot<Cell>,
  table: Table,
  outer: PdfContext,
): Promise<Code> {
  if (!cell) return call('cell', [sequence([])]);
  const isHead = y < table.rows.head.length;
  const context = { ...outer, node: cell };
  // A theme styles the head by itself.
  const isBold = !context.pdfTheme || context.theme !== undefined;
  const content = isHead
    ? renderInline(cell.text, context, isBold ? ['strong'] : [])
    : await renderContent(cell, context);
  const shade = shadeOf(cell, y, table);
  const fill = colour(/^#(?:[\da-f]{3}){1,2}$/i.exec(cellBackgroundOf(cell) ?? '')?.[0]);
  const side = sideNamed(attributeOf(cell, 'halign')) ?? named('start');
  const height = HEIGHTS.get(attributeOf(cell, 'valign') ?? '') ?? named('top');
  const options = {
    colspan: colspan > 1 ? colspan : undefined,
    rowspan: rowspan > 1 ? rowspan : undefined,
    align: call('both', [side, height]),
    fill,
  };
  return shade && !context.theme
    ? call('shaded-cell', [shade, content], options)
    : call('cell', [content], options);
}

function shadeOf(cell: Cell, y: number, table: Table): 'head' | 'foot' | 'header' | 'stripe' | undefined {
  const { head, body } = table.rows;
  if (y < head.length) return 'head';
  if (y >= head.length + body.length) return 'foot';
  if (cell.style === 'header') return 'header';
  return isStripe(table, y - head.length) ? 'stripe' : undefined;
}

function isStripe(table: Table, row: number): boolean {
  const stripes = table.getAttribute('stripes', null, 'table-stripes');
  return stripes === 'all' || stripes === (row % 2 ? 'even' : 'odd');
}

async function renderContent(cell: Cell, context: PdfContext): Promise<Code> {
  if (cell.innerDocument) return context.renderBlocks(cell.innerDocument.blocks, context);
  if (cell.style === 'literal') return call('mono', [renderInline(cell.text, context, ['.pre-wrap'])]);
  const paragraphs = [await cell.content()].flat();
  return sequence(
    paragraphs.map((html) => renderParagraph(html, context, cell.style === 'header' ? ['strong'] : [])),
  );
}
