// The text of a ditaa diagram, and the colour codes and shape tags that are written among it.
import type { Area } from './areas.js';
import type { Grid, Point } from './grid.js';
import { SHAPES } from './shapes.js';

export interface Label extends Point {
  readonly text: string;
  /** How many cells it takes. */
  readonly columns: number;
  readonly area: Area | undefined;
}

export interface Labels {
  readonly labels: readonly Label[];
  readonly colours: ReadonlyMap<Area, string>;
  readonly shapes: ReadonlyMap<Area, string>;
}

const COLOURS = new Map([
  ['RED', 'E32'],
  ['BLU', '55B'],
  ['GRE', '9D9'],
  ['PNK', 'FAA'],
  ['BLK', '000'],
  ['YEL', 'FF3'],
]);

const COLOUR_CODE = `(?<![\\p{L}\\p{N}])c([\\dA-F]{3}|${[...COLOURS.keys()].join('|')})(?![\\p{L}\\p{N}])`;
const MARKUP = new RegExp(`${COLOUR_CODE}|\\{(${[...SHAPES.keys()].join('|')})\\}`, 'gu');

export function readLabels(grid: Grid, areas: readonly Area[]): Labels {
  const areaOfSquare = new Map(areas.flatMap((area) => [...area.squares].map((key) => [key, area] as const)));
  const areaAt = (cell: Point): Area | undefined => areaOfSquare.get(grid.keyOf(cell));
  const labels: Label[] = [];
  const colours = new Map<Area, string>();
  const shapes = new Map<Area, string>();
  for (let y = 0; y < grid.height; y++) {
    const cells = Array.from({ length: grid.width }, (_, x) =>
      grid.isLine({ x, y }) ? '\n' : grid.at({ x, y }),
    );
    // One code unit for each cell, so that an index in the row is a column.
    const row = cells.map((sign) => (sign.length === 1 ? sign : 'x')).join('');
    const plain = row.replace(
      MARKUP,
      (markup, colour: string | undefined, shape: string | undefined, x: number) => {
        const area = areaAt({ x, y });
        if (!area) return markup;
        if (colour) colours.set(area, `#${COLOURS.get(colour) ?? colour}`);
        if (shape) shapes.set(area, shape);
        return ' '.repeat(markup.length);
      },
    );
    for (const { 0: words, index: x } of plain.matchAll(/\S+(?: \S+)*/g)) {
      const text = cells
        .slice(x, x + words.length)
        .join('')
        .replace(/^[o*] (?=\S)/, '• ');
      labels.push({ x, y, text, columns: words.length, area: areaAt({ x, y }) });
    }
  }
  return { labels, colours, shapes };
}
