import type { Cell, PlainBlock, Table } from '../plain/blocks.js';
import { gridOf, type Placed, shareWidths } from '../plain/grid.js';
import { widthOf } from '../plain/wrap.js';

type Writer = (blocks: readonly PlainBlock[], width: number) => string[];

const GAP = ' | '.length;

const widest = (lines: readonly string[]): number =>
  lines.reduce((most, line) => Math.max(most, widthOf(line)), 0);

/** A table drawn with `+`, `-` and `|`. The text of a cell that spans rows stands in the first of them. */
export function tableLines(table: Table, room: number, write: Writer): string[] {
  const grid = gridOf(table.rows);
  const cells = [...new Set(grid.flat())].filter((placed) => placed !== undefined);
  const columns = grid[0]?.length ?? 0;
  const available = room - GAP * columns - 1;

  const wanted = Array<number>(columns).fill(1);
  for (const { cell, column } of cells) {
    const each = Math.ceil((widest(write(cell.blocks, available)) + GAP) / cell.colspan) - GAP;
    for (let at = column; at < column + cell.colspan; at += 1) wanted[at] = Math.max(wanted[at] ?? 1, each);
  }
  const widths = shareWidths(wanted, available);
  const spanned = (column: number, count: number): number =>
    widths.slice(column, column + count).reduce((sum, width) => sum + GAP + width, -GAP);
  // Code and long words do not wrap, so their columns grow.
  for (const { cell, column } of cells) {
    const width = spanned(column, cell.colspan);
    widths[column] = (widths[column] ?? 0) + Math.max(0, widest(write(cell.blocks, width)) - width);
  }

  const rule = (row: number): string => {
    const dash = row === 1 && table.hasHead ? '=' : '-';
    const goesOn = (column: number): boolean => (grid[row]?.[column]?.row ?? row) < row;
    return `+${widths.map((width, column) => (goesOn(column) ? ' ' : dash).repeat(width + 2)).join('+')}+`;
  };
  const rowLines = (line: readonly (Placed<Cell> | undefined)[], row: number): string[] => {
    const boxes = line.flatMap((placed, column) => {
      if (placed && placed === line[column - 1]) return [];
      const width = spanned(column, placed ? line.lastIndexOf(placed) - column + 1 : 1);
      const lines = placed?.row === row ? write(placed.cell.blocks, width) : [];
      return [{ width, lines, align: placed?.cell.align }];
    });
    const height = Math.max(1, ...boxes.map(({ lines }) => lines.length));
    return Array.from(
      { length: height },
      (_, at) =>
        `| ${boxes.map(({ lines, width, align }) => padded(lines[at] ?? '', width, align)).join(' | ')} |`,
    );
  };
  return [...grid.flatMap((line, row) => [rule(row), ...rowLines(line, row)]), rule(grid.length)];
}

function padded(text: string, width: number, align: Cell['align'] = 'left'): string {
  const spare = Math.max(0, width - widthOf(text));
  const before = { left: 0, center: Math.floor(spare / 2), right: spare }[align];
  return ' '.repeat(before) + text + ' '.repeat(spare - before);
}
