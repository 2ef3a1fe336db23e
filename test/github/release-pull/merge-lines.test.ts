import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeLines } from '../../../src/github/release-pull/merge-lines.js';
import { bytes } from '../../support/repository.js';

const merge = (base: string, ours: string, theirs: string, allowTouching = true) =>
  mergeLines(bytes(base), bytes(ours), bytes(theirs), { allowTouching })?.toString('latin1');

test.each([
  [
    'changes far apart, in ISO-8859-1 with CRLF',
    'a\r\n\xE9\r\nc',
    'A\r\n\xE9\r\nc',
    'a\r\n\xE9\r\nC',
    'A\r\n\xE9\r\nC',
  ],
  ['an entry beside a reworded one', '- a\n', '- b\n- a\n', '- A\n', '- b\n- A\n'],
  ['two entries at one place', '- a\n', '- a\n- b\n', '- a\n- c\n', '- a\n- b\n- c\n'],
  ['the same change twice', 'a\n', 'b\n', 'b\n', 'b\n'],
  ['two changes to one line', 'a\n', 'b\n', 'c\n', undefined],
  ['an entry among deleted lines', 'a\nb\n', 'a\nx\nb\n', '', undefined],
  ['two versions of one new section', '', '1.1\n- a\n', '1.2\n- a\n', undefined],
  ['lines after one that has lost its end', 'a\n', 'a', 'a\nb\n', undefined],
  ['a binary file', 'a\n\0\nc\n', 'A\n\0\nc\n', 'a\n\0\nC\n', undefined],
])('%s', (_, base, ours, theirs, expected) => {
  expect(merge(base, ours, theirs)).toBe(expected);
});

test('outside a changelog, changes that touch are a conflict, as they are to git', () => {
  expect(merge('a\nb\n', 'A\nb\n', 'a\nB\n', false)).toBeUndefined();
});

test('a merge keeps every line that either side added, and no line that either side deleted', () => {
  const edits = fc.array(fc.constantFrom('keep', 'keep', 'keep', 'delete', 'replace', 'insert'), {
    minLength: 8,
    maxLength: 8,
  });
  const base = Array.from({ length: 8 }, (_, index) => `line ${index}\n`);
  const apply = (side: string, steps: string[]) =>
    base.flatMap((line, index) => {
      const added = `${side} ${index}\n`;
      return { keep: [line], delete: [], replace: [added], insert: [added, line] }[steps[index]!]!;
    });
  let merges = 0;
  fc.assert(
    fc.property(edits, edits, (a, b) => {
      const [ours, theirs] = [apply('ours', a), apply('theirs', b)];
      expect(merge(base.join(''), base.join(''), theirs.join(''))).toBe(theirs.join(''));
      const merged = merge(base.join(''), ours.join(''), theirs.join(''))?.match(/.*\n/g);
      if (!merged) return;
      merges++;
      const isKept = (line: string) => !base.includes(line) || (ours.includes(line) && theirs.includes(line));
      for (const side of [ours, theirs])
        expect(merged.filter((line) => side.includes(line))).toEqual(side.filter(isKept));
    }),
    { numRuns: 500 },
  );
  expect(merges).toBeGreaterThan(50);
});
