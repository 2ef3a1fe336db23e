interface Spanning {
  readonly colspan: number;
  readonly rowspan: number;
}

export interface Placed<T> {
  readonly cell: T;
  readonly row: number;
  readonly column: number;
}

/** For each row and column, the cell that covers it. A cell that spans appears in each of its places. */
export function gridOf<T extends Spanning>(rows: readonly (readonly T[])[]): (Placed<T> | undefined)[][] {
  const grid = rows.map((): (Placed<T> | undefined)[] => []);
  rows.forEach((cells, row) => {
    let column = 0;
    for (const cell of cells) {
      while (grid[row]?.[column]) column += 1;
      const placed = { cell, row, column };
      for (const line of grid.slice(row, row + cell.rowspan)) {
        for (let offset = 0; offset < cell.colspan; offset += 1) line[column + offset] ??= placed;
      }
    }
  });
  const width = grid.reduce((most, line) => Math.max(most, line.length), 0);
  return grid.map((line) => Array.from({ length: width }, (_, column) => line[column]));
}

/** Widths that add up to no more than `room` where they can: narrow columns get what they want, the rest share. */
export function shareWidths(wanted: readonly number[], room: number): number[] {
  const widths = [...wanted];
  const narrowestFirst = [...wanted.entries()].sort(([, a], [, b]) => a - b);
  let left = room;
  narrowestFirst.forEach(([column, want], done) => {
    const width = Math.max(1, Math.min(want, Math.floor(left / (wanted.length - done))));
    widths[column] = width;
    left -= width;
  });
  return widths;
}
