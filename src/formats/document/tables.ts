import type { AbstractBlock } from '@asciidoctor/core';
import type { TableCell, Table as TableNode } from '../../asciidoc/internals/nodes.js';
import { textOf } from '../inline/model.js';
import { attributeOf, integerOf } from '../node-attributes.js';
import { placeCells, type Slot } from '../table-grid.js';
import { readContent } from './content.js';
import { type ReadContext, sideAmong, warn } from './context.js';
import type { Block, Cell, Table } from './model.js';

/** About how many characters fill a line. */
const LINE_LENGTH = 90;

export async function readTable(block: AbstractBlock, context: ReadContext): Promise<Table> {
  const node = block as TableNode;
  const { head, body, foot } = node.rows;
  const rows: Cell[][] = [];
  for (const [y, row] of [...head, ...body, ...foot].entries()) {
    const cells: Cell[] = [];
    for (const cell of row) cells.push(await readCell(cell, y < head.length, context));
    rows.push(cells);
  }
  const { columns, slots } = placeCells(rows, node.columns.length, head.length);
  if (
    slots.some(
      ({ cell, colspan, rowspan }) => (cell?.colspan ?? 1) > colspan || (cell?.rowspan ?? 1) > rowspan,
    )
  )
    warn(context, node, {
      problem: `A span does not fit its table. ${context.output} cuts it short.`,
      advice: 'Check the spans.',
    });

  const wanted = wantedWidths(node, columns, slots);
  const total = wanted.reduce((sum, width) => sum + width, 0);
  const shrinks = node.hasOption('autowidth') && !node.hasAttribute('width') && !node.hasRole('stretch');
  const frame = String(node.getAttribute('frame', 'all', 'table-frame'));
  const grid = String(node.getAttribute('grid', 'all', 'table-grid'));
  return {
    kind: 'table',
    columns: wanted.map((width) => width / total),
    width: Math.min(shrinks ? total : (integerOf(node, 'tablepcwidth') ?? 100), 100) / 100,
    rowCount: rows.length,
    headRows: head.length,
    slots,
    lines: {
      ends: ['all', 'ends', 'topbot'].includes(frame),
      sides: frame === 'all' || frame === 'sides',
      rows: grid === 'all' || grid === 'rows',
      columns: grid === 'all' || grid === 'cols',
    },
  };
}

/** In per cent. A column that its content decides gets room for its longest text, up to half a line. */
function wantedWidths(node: TableNode, columns: number, slots: readonly Slot<Cell>[]): number[] {
  const longest = Array<number>(columns).fill(0);
  for (const { cell, x, colspan } of slots) {
    for (const block of colspan === 1 ? (cell?.blocks ?? []) : []) {
      const length = block.kind === 'paragraph' ? textOf(block.content).length : LINE_LENGTH;
      longest[x] = Math.max(longest[x] ?? 0, length);
    }
  }
  return longest.map((length, x) => {
    const column = node.columns[x];
    const isAuto = node.hasOption('autowidth') || column?.hasOption('autowidth');
    if (isAuto) return Math.min(50, (100 * (1.2 * length + 4)) / LINE_LENGTH);
    return Number(column?.getAttribute('colpcwidth')) || 100 / columns;
  });
}

async function readCell(cell: TableCell, isInHead: boolean, context: ReadContext): Promise<Cell> {
  const valign = attributeOf(cell, 'valign');
  return {
    colspan: cell.colspan,
    rowspan: cell.rowspan,
    align: sideAmong(attributeOf(cell, 'halign')) ?? 'left',
    verticalAlign: valign === 'middle' || valign === 'bottom' ? valign : 'top',
    isHeader: isInHead || cell.style === 'header',
    blocks: await readCellBlocks(cell, isInHead, context),
  };
}

async function readCellBlocks(cell: TableCell, isInHead: boolean, context: ReadContext): Promise<Block[]> {
  if (cell.innerDocument && !isInHead) return context.readBlocks(cell.innerDocument.blocks);
  const isLiteral = cell.style === 'literal' && !isInHead;
  const paragraphs: (string | null)[] = isInHead || isLiteral ? [cell.text] : [await cell.content()].flat();
  return paragraphs.map((html) => ({
    kind: 'paragraph',
    content: readContent(html, cell, context, isLiteral ? ['code', '.pre-wrap'] : []),
    place: context.loaded.placeOf(cell),
  }));
}
