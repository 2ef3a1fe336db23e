import fc from 'fast-check';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { globMatcher } from '../../src/core/globs.js';

test('a glob of many stars gets its answer', () => {
  const matches = globMatcher([`**/${'*a'.repeat(40)}*b`]);
  expect([matches(`x/${'a'.repeat(200)}`), matches(`x/${'a'.repeat(200)}b`)]).toEqual([false, true]);
});

test('and that answer is the one that picomatch gives', () => {
  const name = fc.array(fc.constantFrom('*a', '*b', '*{a,bb}', '*?', '*[ab]'), {
    minLength: 4,
    maxLength: 5,
  });
  const glob = fc.tuple(fc.constantFrom('', '**/', 'a/', '*/'), name).map((parts) => parts.flat().join(''));
  fc.assert(
    fc.property(glob, fc.stringMatching(/^([ab]\/){0,2}[ab.]{3,8}$/), (pattern, path) => {
      expect(globMatcher([pattern])(path)).toBe(picomatch(pattern, { dot: true })(path));
    }),
    { numRuns: 500 },
  );
});
