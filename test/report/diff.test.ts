import { expect, test } from 'vitest';
import { fileDiff, proseDiff } from '../../src/report/diff.js';

const numbered = (length: number, prefix = '') =>
  Array.from({ length }, (_, index) => `${prefix}${index + 1}`);

test("a file's hunks say where they are", () => {
  const before = numbered(20);
  const after = before.with(0, 'one').toSpliced(14, 1);
  expect(fileDiff(before.join('\r\n'), after.join('\n'))).toEqual({
    lines: ['@@ line 1 @@', '- 1', '+ one', '  2', '  3', '  4'].concat([
      '@@ line 12 @@',
      '  12',
      '  13',
      '  14',
      '- 15',
      '  16',
      '  17',
      '  18',
    ]),
    omitted: 0,
    added: 1,
    removed: 2,
  });
});

test('a long paragraph shows the sentence that changed', () => {
  const paragraph = numbered(30, 'This is sentence ').join('. ');
  expect(proseDiff(paragraph, paragraph.replace('sentence 15', 'new')).lines).toEqual([
    '  This is sentence 13.',
    '  This is sentence 14.',
    '- This is sentence 15.',
    '+ This is new.',
    '  This is sentence 16.',
    '  This is sentence 17.',
  ]);
});

test.each(['word '.repeat(100).trim(), '字'.repeat(300), '😀'.repeat(300)])(
  'a long sentence is wrapped and loses nothing (%#)',
  (sentence) => {
    const { lines } = proseDiff('', sentence);
    expect(Math.max(...lines.map((line) => [...line].length))).toBeLessThanOrEqual(100);
    expect(lines.join('').replace(/[+ ]/g, '')).toBe(sentence.replaceAll(' ', ''));
  },
);

test('a rewritten file is counted in full and shown in part', () => {
  const text = (prefix: string) => ['same', ...numbered(20_000, prefix), 'end'].join('\n');
  const { lines, ...counts } = fileDiff(text('a'), text('b'));
  expect(lines.slice(0, 3)).toEqual(['@@ line 1 @@', '  same', '- a1']);
  expect(counts).toEqual({ added: 20_000, removed: 20_000, omitted: 40_003 - lines.length });
});
