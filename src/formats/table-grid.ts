export interface Span {
  readonly colspan: number | null;
  readonly rowspan: number | null;
}

/** A cell at its place. `cell` is undefined where it fills a gap. */
export interface Slot<T> {
  readonly cell: T | undefined;
  readonly x: number;
  readonly y: number;
  readonly colspan: number;
  readonly rowspan: number;
}

/**
 * Places the cells of a table so that they tile it. Asciidoctor lets spans collide, run past the last row or
 * cross from the header into the body, which no grid can show: such a span is cut short.
 */
export function placeCells<T extends Span>(
  rows: readonly (readonly T[])[],
  columns: number,
  headRows: number,
): { columns: number; slots: Slot<T>[] } {
  const slots: Slot<T>[] = [];
  /** For each column, the first row that no cell above has claimed. */
  const freeFrom: number[] = [];
  const isClaimed = (x: number, y: number): boolean => (freeFrom[x] ?? 0) > y;
  const covered = rows.map(() => new Set<number>());

  for (const [y, row] of rows.entries()) {
    let x = 0;
    for (const cell of row) {
      while (isClaimed(x, y)) x++;
      let colspan = 1;
      while (colspan < (cell.colspan ?? 1) && x + colspan < columns && !isClaimed(x + colspan, y)) colspan++;
      const wanted = Math.max(1, cell.rowspan ?? 1);
      const rowspan = Math.min(wanted, (y < headRows ? headRows : rows.length) - y);
      slots.push({ cell, x, y, colspan, rowspan });
      for (const end = x + colspan; x < end; x++) {
        freeFrom[x] = y + wanted;
        for (const taken of covered.slice(y, y + rowspan)) taken.add(x);
      }
    }
  }

  const width = Math.max(columns, freeFrom.length);
  for (const [y, taken] of covered.entries()) {
    for (let x = 0; x < width; x++) {
      if (!taken.has(x)) slots.push({ cell: undefined, x, y, colspan: 1, rowspan: 1 });
    }
  }
  return { columns: width, slots: slots.sort((a, b) => a.y - b.y || a.x - b.x) };
}
