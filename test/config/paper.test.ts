import { expect, test } from 'vitest';
import { parseMargins, parsePaper } from '../../src/config/paper.js';

test.each([
  ['Letter', 612, 792],
  ['6in x 9in', 432, 648],
  ['6inx9in', 432, 648],
  ['[6in, 9 in]', 432, 648],
  ['800px x 600', 600, 600],
  ['executive', 522, 756],
])('the paper %s is %d by %d points', (written, width, height) => {
  expect(parsePaper(written)).toEqual({ width, height });
});

test.each(['', 'a9', 'constructor', '6in', '1in x 1in', '6in x 9in x 2in', '6 furlongs x 9in'])(
  '"%s" is no paper',
  (written) => {
    expect(parsePaper(written)).toBeUndefined();
  },
);

test.each([
  ['1in', [72, 72, 72, 72]],
  ['1in 0.5 in', [72, 36, 72, 36]],
  ['10 20 30', [10, 20, 30, 20]],
  ['[1in, 2in, 0, 4pc]', [72, 144, 0, 48]],
])('the margins %s are %j', (written, [top, right, bottom, left]) => {
  expect(parseMargins(written)).toEqual({ top, right, bottom, left });
});

test.each(['', 'wide', '-1in', '1 2 3 4 5', '2,5cm 2cm'])('"%s" are no margins', (written) => {
  expect(parseMargins(written)).toBeUndefined();
});
