// ditaa is a Java program, and no JavaScript library reads its notation, so Galley draws it itself.
import type { Drawing, DrawRequest } from '../../drawing.js';
import { fitText, measureText } from '../../measure-text.js';
import { escapeXml, toPicture } from '../../svg.js';
import { type Area, type Edge, findAreas, keyOfEdge } from './areas.js';
import { EAST, Grid, opposite, type Point, SOUTH, step } from './grid.js';
import { type Label, type Labels, readLabels } from './labels.js';
import { type Box, SHAPES } from './shapes.js';

/** In pixels. */
const CELL = { width: 10, height: 16 } as const;
const MARGIN = 10;
const FONT_SIZE = 14;
const CORNER_RADIUS = 7;
const ARROW = { length: 11, halfWidth: 4.5 } as const;
const DASHES = ' stroke-dasharray="5 4"';

const MOST_CELLS = 250_000;
const ARROW_DIRECTIONS = new Map([
  ['>', 0],
  ['v', 1],
  ['V', 1],
  ['<', 2],
  ['^', 3],
]);

interface Diagram extends Labels {
  readonly grid: Grid;
  readonly areas: readonly Area[];
  /** Whether `+` makes a round corner too. */
  readonly isRounded: boolean;
}

export function draw({ source, options }: DrawRequest): Drawing {
  const lines = source.split('\n');
  if (lines.some((line) => line.length * lines.length > MOST_CELLS))
    return { failure: 'limit', reason: `it has more than ${MOST_CELLS} character cells` };
  const isOn = (name: string, otherwise: boolean): boolean => {
    if (options.options?.includes(name)) return !options.options.includes(`no-${name}`);
    return name in options ? options[name] !== 'false' : otherwise;
  };
  const grid = Grid.parse(source);
  const areas = findAreas(grid);
  const diagram = { grid, areas, isRounded: isOn('round-corners', false), ...readLabels(grid, areas) };
  const [width, height] = [grid.width * CELL.width + 2 * MARGIN, grid.height * CELL.height + 2 * MARGIN];
  const filled = areas.filter((area) => diagram.colours.has(area) || !isDashed(grid, area));
  const shadows = isOn('shadows', true) ? filled.map((area) => outlinePath(diagram, area)).join('') : '';
  return toPicture(
    fitText(
      [
        `<svg width="${width}" height="${height}" font-size="${FONT_SIZE}">`,
        isOn('transparent', false) ? '' : `<rect width="${width}" height="${height}" fill="#fff"/>`,
        shadows && `<path d="${shadows}" transform="translate(3 3)" fill-opacity="0.22"/>`,
        ...filled.map(
          (area) => `<path d="${outlinePath(diagram, area)}" fill="${diagram.colours.get(area) ?? '#fff'}"/>`,
        ),
        `<g fill="none" stroke="#000" stroke-width="1.2">${drawOutlines(diagram)}${drawOpenLines(diagram)}</g>`,
        ...[...grid.cells()].map((cell) => drawMark(grid, cell)),
        ...diagram.labels.map((label) => drawLabel(diagram, label)),
        '</svg>',
      ].join(''),
    ),
  );
}

function centreOf({ x, y }: Point): Point {
  return { x: MARGIN + (x + 0.5) * CELL.width, y: MARGIN + (y + 0.5) * CELL.height };
}

function move({ x, y }: Point, direction: number, distance: number): Point {
  const unit = step({ x: 0, y: 0 }, direction);
  return { x: x + unit.x * distance, y: y + unit.y * distance };
}

const format = ({ x, y }: Point): string => `${x} ${y}`;

/** One `:` or `=` makes the whole of a box or line dashed. */
const isDash = (grid: Grid, cell: Point): boolean => ':='.includes(grid.at(cell));

function isDashed(grid: Grid, { outline }: Area): boolean {
  return outline.some(({ from }) => isDash(grid, from));
}

function boxOf({ outline }: Area): Box {
  const corners = outline.map(({ from }) => centreOf(from));
  const [xs, ys] = [[...new Set(corners.map(({ x }) => x))], [...new Set(corners.map(({ y }) => y))]];
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

function outlinePath(diagram: Diagram, area: Area): string {
  const shape = SHAPES.get(diagram.shapes.get(area) ?? '');
  if (shape) return shape(boxOf(area));
  const turns = area.outline.map((edge, index, all) => turnPath(diagram, edge, all.at(index - 1) ?? edge));
  return `${turns.join('').replace(/^L/, 'M')}Z`;
}

/** The path up to and around the corner between two edges. It is empty if they run straight on. */
function turnPath({ grid, isRounded }: Diagram, { from, direction }: Edge, previous: Edge): string {
  if (direction === previous.direction) return '';
  const corner = centreOf(from);
  const isRound = '/\\'.includes(grid.at(from)) || (isRounded && grid.linksOf(from).size === 2);
  if (!isRound) return `L${format(corner)}`;
  const [before, after] = [opposite(previous.direction), direction].map((side) =>
    format(move(corner, side, CORNER_RADIUS)),
  );
  return `L${before}Q${format(corner)} ${after}`;
}

function drawOutlines(diagram: Diagram): string {
  const { grid, areas } = diagram;
  return areas
    .map((area) => `<path d="${outlinePath(diagram, area)}"${isDashed(grid, area) ? DASHES : ''}/>`)
    .join('');
}

/** The lines that enclose nothing. Each is followed from one end or junction to the next. */
function drawOpenLines(diagram: Diagram): string {
  const { grid, areas } = diagram;
  const outlines = new Set(areas.flatMap(({ outline }) => outline.map((edge) => keyOfEdge(grid, edge))));
  const isOpen = (from: Point, direction: number): boolean =>
    !outlines.has(keyOfEdge(grid, { from, direction }));
  const drawn = new Set<number>();
  const paths: string[] = [];
  for (const start of grid.cells()) {
    if (!grid.isLine(start) || drawn.has(grid.keyOf(start))) continue;
    const cells = grid.follow(start, isOpen);
    for (const cell of cells) drawn.add(grid.keyOf(cell));
    const path = tracePaths(diagram, cells, isOpen);
    if (path) paths.push(`<path d="${path}"${cells.some((cell) => isDash(grid, cell)) ? DASHES : ''}/>`);
  }
  return paths.join('');
}

function tracePaths(
  diagram: Diagram,
  cells: readonly Point[],
  isOpen: (cell: Point, side: number) => boolean,
): string {
  const { grid } = diagram;
  const [lone] = cells;
  if (lone && grid.linksOf(lone).size === 0)
    return `M${format(endOf(grid, lone, SOUTH))}L${format(endOf(grid, lone, opposite(SOUTH)))}`;
  const sidesOf = (cell: Point): number[] => [...grid.linksOf(cell)].filter((side) => isOpen(cell, side));
  const done = new Set<number>();
  let path = '';
  for (const from of cells.filter((cell) => sidesOf(cell).length !== 2)) {
    for (const direction of sidesOf(from)) {
      let edge: Edge = { from, direction };
      if (done.has(keyOfEdge(grid, edge))) continue;
      path += `M${format(endOf(grid, from, opposite(direction)))}`;
      let cell = step(from, direction);
      while (sidesOf(cell).length === 2) {
        const next = {
          from: cell,
          direction: sidesOf(cell).find((side) => side !== opposite(edge.direction)) ?? EAST,
        };
        path += turnPath(diagram, next, edge);
        [edge, cell] = [next, step(cell, next.direction)];
      }
      done.add(keyOfEdge(grid, edge));
      path += `L${format(endOf(grid, cell, edge.direction))}`;
    }
  }
  return path;
}

/** Where a line that leaves a cell in a direction ends: at a junction, at an arrowhead, or at the next line. */
function endOf(grid: Grid, cell: Point, direction: number): Point {
  const sign = grid.at(cell);
  if (ARROW_DIRECTIONS.has(sign)) return move(tipOf(grid, cell, direction), direction, -ARROW.length / 2);
  return '-=|:'.includes(sign) ? tipOf(grid, cell, direction) : centreOf(cell);
}

function tipOf(grid: Grid, cell: Point, direction: number): Point {
  const next = step(cell, direction);
  if (grid.isLine(next) && !ARROW_DIRECTIONS.has(grid.at(next))) return centreOf(next);
  return move(centreOf(cell), direction, (direction % 2 === 0 ? CELL.width : CELL.height) / 2);
}

/** An arrowhead, or the dot that `*` puts on a line. */
function drawMark(grid: Grid, cell: Point): string {
  if (!grid.isLine(cell)) return '';
  const { x, y } = centreOf(cell);
  if (grid.at(cell) === '*')
    return `<circle cx="${x}" cy="${y}" r="3.5" fill="#fff" stroke="#000" stroke-width="1.2"/>`;
  const direction = ARROW_DIRECTIONS.get(grid.at(cell));
  if (direction === undefined) return '';
  const tip = tipOf(grid, cell, direction);
  const base = move(tip, direction, -ARROW.length);
  const wings = [1, 3].map((turn) => format(move(base, (direction + turn) % 4, ARROW.halfWidth)));
  return `<path d="M${format(tip)}L${wings.join('L')}Z"/>`;
}

/** Text is narrower than its cells. Rows that start in one column stay aligned, and any other text is centred. */
function drawLabel({ labels, colours }: Diagram, label: Label): string {
  const { x, y, text, columns, area } = label;
  const sameColumn = labels.filter((other) => other.x === x && other.area === area);
  const isAligned = sameColumn.some((other) => other.columns !== columns);
  const start = centreOf({ x: x - 0.5, y });
  const room = columns * CELL.width;
  const size = Math.min(FONT_SIZE, (room + CELL.width / 2) / measureText(text));
  const position = isAligned ? `x="${start.x}"` : `x="${start.x + room / 2}" text-anchor="middle"`;
  const font = size < FONT_SIZE ? ` font-size="${size.toFixed(1)}"` : '';
  const fill = isDark((area && colours.get(area)) || '#FFF') ? ' fill="#fff"' : '';
  return `<text ${position} y="${start.y + 5}"${font}${fill}>${escapeXml(text)}</text>`;
}

function isDark(colour: string): boolean {
  const [red = 0, green = 0, blue = 0] = [...colour.slice(1)].map((digit) => Number.parseInt(digit, 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 7.5;
}
