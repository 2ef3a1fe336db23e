import { expect, test } from 'vitest';
import { diffLines } from '../../src/transcripts/diff.js';

test('a lost final line end shows', () => {
  expect(diffLines('a\n', 'a')).toEqual(['@@ -1,1 +1,1 @@', '-a', '+a', '\\ No newline at end of file']);
});

test('of texts that have little in common, only the parting shows', () => {
  const text = (word: string) => `same\n${Array.from({ length: 3000 }, (_, n) => `${word} ${n}\n`).join('')}`;
  const lines = diffLines(text('old'), text('new'));
  expect([lines.length, lines[1], lines[21]]).toEqual([41, '-old 0', '+new 0']);
  expect(lines[0]).toContain('from line 2 on');
});
