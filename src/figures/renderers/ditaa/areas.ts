// Finds the areas that lines enclose. Lines run through the centres of cells, so an area is made of the squares
// between four centres. A square is named by the cell at its top left.
import { DIRECTIONS, EAST, type Grid, NORTH, opposite, type Point, SOUTH, step, WEST } from './grid.js';

/** One link of a line, from a cell to its neighbour. */
export interface Edge {
  readonly from: Point;
  readonly direction: number;
}

export interface Area {
  /** Its outer boundary, clockwise. */
  readonly outline: readonly Edge[];
  /** The keys of its squares. */
  readonly squares: ReadonlySet<number>;
}

/** In reading order of their top left corners, so an area comes before those within it. */
export function findAreas(grid: Grid): Area[] {
  const seen = new Set<number>();
  const areas: Area[] = [];
  for (let y = -1; y < grid.height; y++) {
    for (let x = -1; x < grid.width; x++) {
      if (seen.has(grid.keyOf({ x, y }))) continue;
      const squares = flood(grid, { x, y });
      for (const key of squares) seen.add(key);
      // The first square lies outside all lines.
      if (y >= 0) areas.push({ squares, outline: traceOutline(grid, { x, y }) });
    }
  }
  return areas;
}

function flood(grid: Grid, start: Point): Set<number> {
  const found = new Map([[grid.keyOf(start), start]]);
  for (const square of found.values()) {
    const far = { x: square.x + 1, y: square.y + 1 };
    const walls = [
      grid.linksOf(far).has(NORTH),
      grid.linksOf(far).has(WEST),
      grid.linksOf(square).has(SOUTH),
      grid.linksOf(square).has(EAST),
    ];
    for (const side of DIRECTIONS) {
      const next = step(square, side);
      const isInside = next.x >= -1 && next.y >= -1 && next.x < grid.width && next.y < grid.height;
      if (isInside && !walls[side] && !found.has(grid.keyOf(next))) found.set(grid.keyOf(next), next);
    }
  }
  return new Set(found.keys());
}

/** Walks along the lines from the area's top left corner, always turning right where that is possible. */
function traceOutline(grid: Grid, start: Point): Edge[] {
  const edges: Edge[] = [];
  let [from, direction]: [Point, number] = [start, EAST];
  do {
    // A line that ends inside the area is walked there and back, and is no part of the outline.
    if (edges.at(-1)?.direction === opposite(direction)) edges.pop();
    else edges.push({ from, direction });
    from = step(from, direction);
    const links = grid.linksOf(from);
    direction =
      [1, 0, 3].map((turn) => (direction + turn) % 4).find((side) => links.has(side)) ?? opposite(direction);
  } while (from.x !== start.x || from.y !== start.y || direction !== EAST);
  return edges;
}

/** The same number for both directions of an edge. */
export function keyOfEdge(grid: Grid, { from, direction }: Edge): number {
  const start = direction === EAST || direction === SOUTH ? from : step(from, direction);
  return 2 * grid.keyOf(start) + (direction % 2);
}
