import { expect, test } from 'vitest';
import { nearest } from '../../src/core/nearest.js';

test.each([
  ['Exits', ['Exists', 'EXITs'], 'EXITs'],
  ['form', ['to', 'from'], 'from'],
  ['mirror', ['manuals', 'mirrors'], 'mirrors'],
  ['mirrors', ['mirror'], 'mirror'],
  [
    'Distant & Imaginary Objects',
    ['Distant Objects', 'Distant and Imaginary Objects'],
    'Distant and Imaginary Objects',
  ],
  ['nope', ['top'], undefined],
  ['x', ['y'], undefined],
])('%s among %j is taken for %s', (word, candidates, meant) => {
  expect(nearest(word, candidates)).toBe(meant);
});
