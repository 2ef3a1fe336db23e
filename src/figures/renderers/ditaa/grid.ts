// Decides which characters of a ditaa diagram are lines, and which are text.
import { eastAsianWidth } from 'get-east-asian-width';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Clockwise, so that `(direction + 1) % 4` turns right. */
export const [EAST, SOUTH, WEST, NORTH] = [0, 1, 2, 3] as const;
export const DIRECTIONS: readonly number[] = [EAST, SOUTH, WEST, NORTH];

export function step({ x, y }: Point, direction: number): Point {
  return { x: x + ([1, 0, -1, 0][direction] ?? 0), y: y + ([0, 1, 0, -1][direction] ?? 0) };
}

export const opposite = (direction: number): number => (direction + 2) % 4;

/** The sides on which each character can join a line. */
const SIDES = new Map<string, readonly number[]>([
  ...[...'-='].map((sign) => [sign, [EAST, WEST]] as const),
  ...[...'|:'].map((sign) => [sign, [SOUTH, NORTH]] as const),
  ...[...'+*/\\'].map((sign) => [sign, DIRECTIONS] as const),
  ['>', [WEST]],
  ['<', [EAST]],
  ['^', [SOUTH]],
  ['v', [NORTH]],
  ['V', [NORTH]],
]);

/** The pairs of sides that a round corner can join. */
const CORNERS = new Map([
  [
    '/',
    [
      [EAST, SOUTH],
      [WEST, NORTH],
    ],
  ],
  [
    '\\',
    [
      [WEST, SOUTH],
      [EAST, NORTH],
    ],
  ],
]);

const WORD_CHARACTER = /[\p{L}\p{N}]/u;

export class Grid {
  readonly width: number;
  readonly height: number;
  readonly #rows: readonly (readonly string[])[];
  /** For each cell that is part of a line, the directions in which the line goes on. */
  readonly #links = new Map<number, Set<number>>();

  /** Some authors align a diagram by counting characters, and others by how wide they look in an editor. */
  static parse(source: string): Grid {
    const lines = source.split('\n').map(expandTabs);
    const byCount = new Grid(lines.map((line) => line.match(/\P{M}\p{M}*/gu) ?? []));
    const isWide = (sign: string): boolean => eastAsianWidth(sign.codePointAt(0) ?? 0) === 2;
    if (![...source].some(isWide)) return byCount;
    const byWidth = new Grid(
      byCount.#rows.map((row) => row.flatMap((sign) => (isWide(sign) ? [sign, ''] : sign))),
    );
    return byWidth.#countLinks() >= byCount.#countLinks() ? byWidth : byCount;
  }

  private constructor(rows: readonly (readonly string[])[]) {
    this.#rows = rows;
    this.width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    this.height = rows.length;
    for (const cell of this.cells()) this.#link(cell);
    for (const cell of this.cells()) this.#unlinkFalseCorner(cell);
    this.#unlinkPunctuation();
  }

  /** The cells that hold a character other than a space, in reading order. */
  *cells(): Generator<Point> {
    for (const [y, row] of this.#rows.entries())
      for (const [x, sign] of row.entries()) if (sign !== ' ') yield { x, y };
  }

  /** A number for each cell, including those just outside the grid. */
  keyOf({ x, y }: Point): number {
    return (y + 2) * (this.width + 4) + x + 2;
  }

  at({ x, y }: Point): string {
    return this.#rows[y]?.[x] ?? ' ';
  }

  linksOf(cell: Point): ReadonlySet<number> {
    return this.#links.get(this.keyOf(cell)) ?? new Set();
  }

  /** A `|` by itself is a line too, as the side of a box that is one row high. */
  isLine(cell: Point): boolean {
    return this.linksOf(cell).size > 0 || (this.at(cell) === '|' && !this.#touchesWord(cell));
  }

  #countLinks(): number {
    return [...this.#links.values()].reduce((sum, links) => sum + links.size, 0);
  }

  #touchesWord(cell: Point): boolean {
    return [EAST, WEST].some((side) => WORD_CHARACTER.test(this.at(step(cell, side))));
  }

  #sidesOf(cell: Point): readonly number[] {
    const isLetter = /v/i.test(this.at(cell)) && this.#touchesWord(cell);
    return (!isLetter && SIDES.get(this.at(cell))) || [];
  }

  #link(cell: Point): void {
    const links = this.#sidesOf(cell).filter((side) => {
      const next = step(cell, side);
      const pair = this.at(cell) + this.at(next);
      // In `//`, `**` and `<>` neither character is a line.
      return this.#sidesOf(next).includes(opposite(side)) && !/^(?:\/\/|\\\\|\*\*|<>|><)$/.test(pair);
    });
    if (links.length > 0) this.#links.set(this.keyOf(cell), new Set(links));
  }

  #unlink(cell: Point, side: number): void {
    this.#links.get(this.keyOf(cell))?.delete(side);
    this.#links.get(this.keyOf(step(cell, side)))?.delete(opposite(side));
  }

  #unlinkFalseCorner(cell: Point): void {
    const corners = CORNERS.get(this.at(cell));
    const links = this.linksOf(cell);
    if (!corners || corners.some((sides) => sides.every((side) => links.has(side)))) return;
    for (const side of [...links]) this.#unlink(cell, side);
  }

  /** `C++`, `a->b`, `--help`, `==` and colons below one another are text, unless they join a longer line. */
  #unlinkPunctuation(): void {
    const seen = new Set<number>();
    for (const start of this.cells()) {
      if (seen.has(this.keyOf(start)) || this.linksOf(start).size === 0) continue;
      const line = this.follow(start, () => true);
      for (const cell of line) seen.add(this.keyOf(cell));
      const signs = line.map((cell) => this.at(cell)).join('');
      const touchesWord = line.some((cell) => this.#touchesWord(cell));
      const isShort = line.length <= 2 && line[0]?.y === line[1]?.y;
      const isText = isShort ? touchesWord || !signs.includes('-') : touchesWord && /^[:*+]+$/.test(signs);
      if (isText) for (const cell of line) this.#links.delete(this.keyOf(cell));
    }
  }

  /** The cells that are joined to one, through the links that pass a test. */
  follow(start: Point, passes: (cell: Point, side: number) => boolean): Point[] {
    const found = new Map([[this.keyOf(start), start]]);
    for (const cell of found.values()) {
      for (const side of this.linksOf(cell)) {
        const next = step(cell, side);
        if (passes(cell, side) && !found.has(this.keyOf(next))) found.set(this.keyOf(next), next);
      }
    }
    return [...found.values()];
  }
}

function expandTabs(line: string): string {
  return line.split('\t').reduce((done, part) => done + ' '.repeat(8 - (done.length % 8)) + part);
}
