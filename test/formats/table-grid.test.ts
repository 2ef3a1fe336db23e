import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeCells } from '../../src/formats/table-grid.js';

const span = fc.option(fc.integer({ min: 0, max: 5 }));
const table = fc.array(fc.array(fc.record({ colspan: span, rowspan: span }), { maxLength: 5 }), {
  maxLength: 6,
});

test('any cells tile their table once, in order, and none leaves the header', () => {
  fc.assert(
    fc.property(table, fc.integer({ min: 1, max: 4 }), fc.nat(1), (rows, wanted, headRows) => {
      const { columns, slots } = placeCells(rows, wanted, headRows);
      const covered = slots.flatMap(({ x, y, colspan, rowspan }) =>
        Array.from(
          { length: colspan * rowspan },
          (_, n) => (y + Math.floor(n / colspan)) * columns + x + (n % colspan),
        ),
      );
      expect(covered.sort((a, b) => a - b)).toEqual(
        Array.from({ length: columns * rows.length }, (_, n) => n),
      );
      expect(slots.flatMap(({ cell }) => cell ?? [])).toEqual(rows.flat());
      expect(slots.filter(({ y, rowspan }) => y < headRows && y + rowspan > headRows)).toEqual([]);
    }),
  );
});
