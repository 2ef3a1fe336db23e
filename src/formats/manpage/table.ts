import { type Cell, type PlainBlock, type Run, type Table, textOf } from '../plain/blocks.js';
import { gridOf, shareWidths } from '../plain/grid.js';
import { widthOf } from '../plain/wrap.js';
import { textLines } from './escape.js';

/** What is left of 80 columns beside a man page's indent. */
const ROOM = 70;

/** tbl takes no macros inside a cell, so it can set only tables of running text. */
export function fitsTbl({ rows }: Table): boolean {
  return rows.flat().every(({ blocks }) => blocks.every(({ kind }) => kind === 'paragraph'));
}

/** Any other table becomes a list of its rows, each with its cells below the first. */
export function asList({ rows }: Table): PlainBlock[] {
  return rows.map(([first, ...rest]) => ({
    kind: 'item',
    marker: '•',
    blocks: [...(first?.blocks ?? []), ...rest.flatMap(({ blocks }) => blocks)],
  }));
}

function runsIn({ blocks }: Cell, bold: boolean): Run[] {
  return blocks
    .flatMap((block, index) => ('runs' in block ? [{ text: index > 0 ? ' ' : '' }, ...block.runs] : []))
    .map((run: Run) => ({ ...run, text: run.text.replace('\n', ' '), bold: bold || run.bold }));
}

export function tbl({ rows, hasHead }: Table): string[] {
  const grid = gridOf(rows);
  const wanted = (grid[0] ?? []).map((_, column) =>
    grid.reduce((most, line) => {
      const cell = line[column]?.cell;
      return cell?.colspan === 1 ? Math.max(most, widthOf(textOf(runsIn(cell, false)))) : most;
    }, 1),
  );
  const widths = shareWidths(wanted, ROOM - 3 * wanted.length);
  const formats = grid.map((line, row) =>
    line.map(({ cell, x, y, colspan }, column) => {
      if (x < column) return 's';
      if (y < row) return '^';
      return `${cell?.align[0] ?? 'l'}${colspan > 1 ? '' : `w(${widths[column] || 1}n)`}`;
    }),
  );
  const data = grid.map((line, row) =>
    [...new Set(line)]
      .map(({ cell, y }) =>
        cell && y === row
          ? ['T{', ...textLines(runsIn(cell, hasHead && row === 0)).flat(), 'T}'].join('\n')
          : '',
      )
      .join(':'),
  );
  return ['.TS', 'allbox tab(:);', `${formats.map((line) => line.join(' ')).join('\n')}.`, ...data, '.TE'];
}
