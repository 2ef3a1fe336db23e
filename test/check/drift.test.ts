import { expect, test } from 'vitest';
import { checkChange, checkOf, fixAll, quoting } from '../support/engine.js';
import { createRepository } from '../support/repository.js';

const lines = (letters: string) =>
  letters
    .split(' ')
    .map((word) => `${word}\n`)
    .join('');
const SOURCE = lines('a b c d e f g h');

test.each([
  ['3..4', 'x y a b c d e f g h', '5..6'],
  ['3..4', 'b c d e f g h', '2..3'],
  ['3..4', 'a b c x d e f g h', '3..5'],
  ['3..4', 'x a b c changed e f g h', '4..5'],
  ['2..4', 'a e f g h x b c d', '7..9'],
  ['1;3..4', 'a x b c d e f g h', '1;4..5'],
  ['"1,7..-1"', 'x a b c d e f g h', '2,8..-1'],
  ['7..', 'x a b c d e f g h i', '8..'],
])('lines=%s, with the file edited to %j, drifts to %s', async (range, edited, right) => {
  const repository = createRepository({
    'm.adoc': quoting('x.txt', `lines=${range}`),
    'x.txt': SOURCE,
  }).write({ 'x.txt': lines(edited) });
  const { brief, messages } = await checkOf(repository, { base: 'HEAD' });
  expect(brief).toEqual(['m.adoc:4:1 include-drift']);
  expect(messages[0]).toContain(`Use lines=${right} instead.`);
  await fixAll(repository, { base: 'HEAD' });
  expect(repository.text('m.adoc')).toBe(
    quoting('x.txt', `lines=${range.startsWith('"') ? `"${right}"` : right}`),
  );
  expect((await checkOf(repository, { base: 'HEAD' })).brief).toEqual([]);
});

test.each([
  ['a b changed d e f g h', 1],
  ['a b new words e f g h', 1],
  ['changed b c d e f g h i', 0],
  ['a b c d x e f g h', 0],
])('an edit to %j is no drift of lines=3..4', async (edited, changes) => {
  const result = await checkChange(
    { 'm.adoc': quoting('x.txt', 'lines=3..4'), 'x.txt': SOURCE },
    { 'x.txt': lines(edited) },
  );
  expect(result.brief).toEqual([]);
  expect(result.changes).toHaveLength(changes);
});

test('a range whose lines are deleted has no fix', async () => {
  const { findings } = await checkChange(
    { 'm.adoc': quoting('x.txt', 'lines=3..4'), 'x.txt': SOURCE },
    { 'x.txt': lines('a b e f g h') },
  );
  expect(findings).toMatchObject([
    { rule: 'include-drift', fix: undefined, message: expect.stringContaining('deletes quoted lines') },
  ]);
});

test('neighbouring ranges that are corrected into one another stay corrected', async () => {
  const manual = (...ranges: string[]) =>
    `= M\n\n${ranges.map((range) => `include::x.txt[lines=${range}]\n`).join('')}`;
  const repository = createRepository({ 'm.adoc': manual('1..2', '3..4', '5..6'), 'x.txt': SOURCE }).write({
    'x.txt': `x\ny\n${SOURCE}`,
  });
  await fixAll(repository, { base: 'HEAD' });
  expect(repository.text('m.adoc')).toBe(manual('3..4', '5..6', '7..8'));
  expect(await checkOf(repository, { base: 'HEAD' })).toMatchObject({ brief: [], changes: [] });
});
