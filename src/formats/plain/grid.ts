import { placeCells, type Slot, type Span } from '../table-grid.js';

/** For each row and column, the slot that covers it. A cell that spans appears in each of its places. */
export function gridOf<T extends Span>(rows: readonly (readonly T[])[]): Slot<T>[][] {
  const widthOf = (row: readonly T[]): number => row.reduce((sum, { colspan }) => sum + (colspan ?? 1), 0);
  const columns = rows.reduce((most, row) => Math.max(most, widthOf(row)), 0);
  const grid = rows.map((): Slot<T>[] => []);
  for (const slot of placeCells(rows, columns, 0).slots) {
    for (const line of grid.slice(slot.y, slot.y + slot.rowspan)) {
      for (let x = slot.x; x < slot.x + slot.colspan; x += 1) line[x] = slot;
    }
  }
  return grid;
}

/** Widths that add up to no more than `room` where they can: narrow columns get what they want, the rest share. */
export function shareWidths(wanted: readonly number[], room: number): number[] {
  const widths = [...wanted];
  const narrowestFirst = [...wanted.entries()].sort(([, a], [, b]) => a - b);
  let left = room;
  narrowestFirst.forEach(([column, want], done) => {
    const width = Math.max(0, Math.min(want, Math.floor(left / (wanted.length - done))));
    widths[column] = width;
    left -= width;
  });
  return widths;
}
