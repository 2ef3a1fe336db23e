import { groupBy } from '../../core/collections.js';
import type { Block, Cell, Table } from '../document/model.js';
import { textOf } from '../inline/model.js';
import type { Slot } from '../table-grid.js';
import { anchorFor, environment, type TexContext, withLateFootnotes } from './context.js';
import { guardStart } from './escape.js';
import { writeCaption } from './headings.js';

type BlockWriter = (blocks: readonly Block[], context: TexContext) => string;

interface TableWriter {
  readonly table: Table;
  /** For each row and column, the slot that covers it. */
  readonly grid: readonly (readonly Slot<Cell>[])[];
  readonly writeBlocks: BlockWriter;
}

const COLUMN_TYPES = { left: 'L', center: 'C', right: 'R' } as const;
/** LaTeX cannot break a row across pages. One with more lines than this is written as several. */
const MAX_ROW_LINES = 30;
const CHARACTERS_IN_LINE = 85;

export function writeTable(table: Block & Table, context: TexContext, writeBlocks: BlockWriter): string {
  if (table.slots.length === 0) return anchorFor(table.id, context.state);
  const writer = { table, grid: gridOf(table), writeBlocks };
  const columns = `{${table.columns.map((_, x) => columnSpec(table, x, 1, 'left')).join('')}}`;
  const rows = (from: number, to: number, inner: TexContext): string[] =>
    writer.grid.slice(from, to).flatMap((_, index) => writeRow(writer, from + index, inner));
  const top = table.lines.ends ? ['\\hline'] : [];

  // A table within a cell cannot be a `longtable`, which breaks across pages.
  if (context.cellWidth) {
    const start = table.caption
      ? `${writeCaption(table, 'table', context).tex}\n`
      : anchorFor(table.id, context.state);
    return (
      start +
      withLateFootnotes(context, (inner) =>
        environment('tabular', [...top, ...rows(0, table.rowCount, inner)].join('\n'), `[t]${columns}`),
      )
    );
  }
  const anchor = table.caption ? '' : anchorFor(table.id, context.state);
  return withLateFootnotes(context, (inHead) => {
    const caption = table.caption && writeCaption(table, 'table', inHead);
    const head = [...top, ...rows(0, table.headRows, inHead)];
    // The second time, the header has no labels, and only the marks of its footnotes.
    const repeated = [...top, ...rows(0, table.headRows, inHead)];
    const isSimple = !caption && head.join() === repeated.join();
    const first = isSimple ? [] : [...(caption ? [`${caption.tex}\\\\`] : []), ...head, '\\endfirsthead'];
    const lines = [
      ...first,
      ...(repeated.length > 0 ? [...repeated, '\\endhead'] : []),
      ...rows(table.headRows, table.rowCount, context),
    ];
    const side = table.align && table.align !== 'left' ? `[${table.align.charAt(0)}]` : '';
    const tex = environment('longtable', lines.join('\n'), side + columns);
    // `longtable` counts every table, with a number or without.
    return [anchor, tex, caption?.isCounted ? '' : '\\addtocounter{table}{-1}'].filter(Boolean).join('\n');
  });
}

function gridOf({ slots, rowCount }: Table): Slot<Cell>[][] {
  const grid = Array.from({ length: rowCount }, (): Slot<Cell>[] => []);
  for (const slot of slots) {
    for (const row of grid.slice(slot.y, slot.y + slot.rowspan)) {
      for (let x = slot.x; x < slot.x + slot.colspan; x += 1) row[x] = slot;
    }
  }
  return grid;
}

function shareOf({ columns, width }: Table, x: number, colspan: number): number {
  return width * columns.slice(x, x + colspan).reduce((sum, share) => sum + share, 0);
}

function columnSpec(table: Table, x: number, colspan: number, align: Cell['align']): string {
  const { sides, columns } = table.lines;
  const hasLineAfter = x + colspan === table.columns.length ? sides : columns;
  const share = Number(shareOf(table, x, colspan).toFixed(3));
  return `${x === 0 && sides ? '|' : ''}${COLUMN_TYPES[align]}{${share}}${hasLineAfter ? '|' : ''}`;
}

function writeRow({ table, grid, writeBlocks }: TableWriter, y: number, context: TexContext): string[] {
  const cells = [...new Set(grid[y])].map((slot) => {
    const cellWidth = (context.cellWidth ?? 1) * shareOf(table, slot.x, slot.colspan) || 0.01;
    // The text of a cell that spans rows stands in the first of them.
    const parts = splitTall(slot.y === y ? (slot.cell?.blocks ?? []) : [], cellWidth);
    return { slot, parts: parts.map((blocks) => writeBlocks(blocks, { ...context, cellWidth })) };
  });
  const count = Math.max(1, ...cells.map(({ parts }) => parts.length));
  const lines = Array.from({ length: count }, (_, part) => {
    const written = cells.map(({ slot: { cell, x, colspan }, parts }) => {
      const body = parts[part] ?? '';
      const tex = cell?.isHeader && body ? `\\headercell ${body}` : body;
      const align = cell?.align ?? 'left';
      if (colspan === 1 && align === 'left') return tex;
      return `\\multicolumn{${colspan}}{${columnSpec(table, x, colspan, align)}}{${tex}}`;
    });
    return `${guardStart(written.join(' & '))} \\\\`;
  });
  return [...lines, ...ruleBelow(table, grid, y)];
}

function ruleBelow({ lines, rowCount, headRows }: Table, grid: TableWriter['grid'], y: number): string[] {
  if (y === rowCount - 1) return lines.ends ? ['\\hline'] : [];
  if (!lines.rows && y !== headRows - 1) return [];
  const ending = [...new Set(grid[y])].filter((slot) => slot.y + slot.rowspan === y + 1);
  if (ending.length === new Set(grid[y]).size) return ['\\hline'];
  return [ending.map(({ x, colspan }) => `\\cline{${x + 1}-${x + colspan}}`).join('')].filter(Boolean);
}

/** Divides the blocks of a cell into parts that each fit on a page. */
function splitTall(blocks: readonly Block[], width: number): Block[][] {
  let lines = 0;
  const pieces = blocks.flatMap((block) =>
    estimateLines(block, width) > MAX_ROW_LINES ? divide(block) : [block],
  );
  const parts = groupBy(pieces, (block) => {
    lines += estimateLines(block, width);
    return Math.floor((lines - 1) / MAX_ROW_LINES);
  });
  return [...parts.values()];
}

/** A block as several small ones. Only the first has its id and title. */
function divide(block: Block): Block[] {
  const later = { ...block, id: undefined, caption: undefined };
  const pieces = <T>(all: readonly T[], size: number, fields: (some: T[], at: number) => object): Block[] =>
    Array.from({ length: Math.ceil(all.length / size) }, (_, index) => ({
      ...(index === 0 ? block : later),
      ...fields(all.slice(index * size, (index + 1) * size), index * size),
    }));
  if (block.kind === 'code') return pieces(block.lines, MAX_ROW_LINES / 2, (lines) => ({ lines }));
  if (block.kind === 'definitions') return pieces(block.items, 1, (items) => ({ items }));
  if (block.kind === 'list')
    return pieces(block.items, 1, (items, at) => ({ items, start: block.start + at * block.step }));
  if (block.kind !== 'paragraph') return [block];
  const words = block.content.flatMap((inline): typeof block.content =>
    inline.kind === 'text' ? inline.text.split(/(?<= )/).map((text) => ({ kind: 'text', text })) : [inline],
  );
  return pieces(words, 60, (content) => ({ content }));
}

function estimateLines(block: Block, width: number): number {
  const all = (blocks: readonly Block[]): number =>
    blocks.reduce((sum, inner) => sum + estimateLines(inner, width), 0);
  switch (block.kind) {
    case 'paragraph': {
      const breaks = block.content.filter(({ kind }) => kind === 'line-break').length;
      return 1 + breaks + Math.floor(textOf(block.content).length / (CHARACTERS_IN_LINE * width));
    }
    case 'code':
      return block.lines.length;
    case 'list':
    case 'definitions':
      return block.items.length + all(block.items.flatMap(({ blocks }) => blocks));
    case 'box':
      return 2 + all(block.blocks);
    case 'table':
      return block.rowCount;
    default:
      return 3;
  }
}
