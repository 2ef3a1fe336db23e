import type { Cell, PlainBlock, Table } from '../plain/blocks.js';
import { gridOf, shareWidths } from '../plain/grid.js';
import { widthOf } from '../plain/wrap.js';

type Writer = (blocks: readonly PlainBlock[], width: number) => string[];

const GAP = ' | '.length;

/** A table drawn with `+`, `-` and `|`. The text of a cell that spans rows stands in the first of them. */
export function tableLines(table: Table, room: number, write: Writer): string[] {
  const grid = gridOf(table.rows);
  const slots = new Set(grid.flat());
  const columns = grid[0]?.length ?? 0;
  const available = room - GAP * columns - 1;
  const widest = (cell: Cell | undefined, width: number): number =>
    write(cell?.blocks ?? [], width).reduce((most, line) => Math.max(most, widthOf(line)), 0);

  const wanted = Array<number>(columns).fill(1);
  const least = [...wanted];
  for (const { cell, x, colspan } of slots) {
    const share = (width: number): number => Math.ceil((widest(cell, width) + GAP) / colspan) - GAP;
    for (let at = x; at < x + colspan; at += 1) {
      wanted[at] = Math.max(wanted[at] ?? 1, share(available));
      // Code and long words do not wrap.
      least[at] = Math.max(least[at] ?? 1, share(1));
    }
  }
  const spare = available - least.reduce((sum, width) => sum + width, 0);
  const extras = shareWidths(
    wanted.map((width, x) => width - (least[x] ?? 0)),
    spare,
  );
  const widths = least.map((width, x) => width + (extras[x] ?? 0));

  const rule = (y: number): string => {
    const dash = y === 1 && table.hasHead ? '=' : '-';
    const goesOn = (x: number): boolean => (grid[y]?.[x]?.y ?? y) < y;
    return `+${widths.map((width, x) => (goesOn(x) ? ' ' : dash).repeat(width + 2)).join('+')}+`;
  };
  const rowLines = (row: number): string[] => {
    const boxes = [...new Set(grid[row])].map(({ cell, x, y, colspan }) => {
      const width = widths.slice(x, x + colspan).reduce((sum, column) => sum + GAP + column, -GAP);
      return { width, lines: cell && y === row ? write(cell.blocks, width) : [], align: cell?.align };
    });
    const height = Math.max(1, ...boxes.map(({ lines }) => lines.length));
    return Array.from({ length: height }, (_, at) => {
      const cells = boxes.map(({ lines, width, align }) => padded(lines[at] ?? '', width, align));
      return `| ${cells.join(' | ')} |`;
    });
  };
  return [...grid.flatMap((_, y) => [rule(y), ...rowLines(y)]), rule(grid.length)];
}

function padded(text: string, width: number, align: Cell['align'] = 'left'): string {
  const spare = Math.max(0, width - widthOf(text));
  const before = { left: 0, center: Math.floor(spare / 2), right: spare }[align];
  return ' '.repeat(before) + text + ' '.repeat(spare - before);
}
