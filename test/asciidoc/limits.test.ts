import { expect, test } from 'vitest';
import { LIMITS } from '../../src/core/limits.js';
import { buildOf, checkFiles, checkOf, quoting } from '../support/engine.js';
import { checkInMemory } from '../support/memory.js';
import { CONFIG, createRepository } from '../support/repository.js';

test('a file that includes itself twice ends, and the manual is incomplete', async () => {
  const { brief, files } = await buildOf(
    createRepository({
      'm.adoc': '= M\n\ninclude::a.adoc[]\n',
      'a.adoc': 'x\ninclude::a.adoc[]\ninclude::a.adoc[]\n',
    }),
  );
  expect(brief).toEqual(['a.adoc:2:1 limit-exceeded']);
  expect(files).toMatchObject([{ isIncomplete: true }]);
});

test('includes that multiply are stopped', { tags: ['slow'] }, async () => {
  const levels = Array.from({ length: 9 }, (_, level) => [
    `${level}.adoc`,
    level < 8 ? `include::${level + 1}.adoc[]\n`.repeat(10) : 'x\n',
  ]);
  const { findings } = await checkFiles({
    'm.adoc': '= M\n\ninclude::0.adoc[]\n',
    ...Object.fromEntries(levels),
  });
  expect(findings).toMatchObject([{ rule: 'limit-exceeded' }]);
});

test('attributes that multiply are stopped, and other manuals are still checked', async () => {
  const entries = Array.from({ length: 12 }, (_, level) => `:a${level + 1}: ${`{a${level}}`.repeat(10)}\n`);
  const { brief } = await checkFiles({
    'm.adoc': `= M\n:a0: lol\n${entries.join('')}\n{a12}\n`,
    'n.adoc': '= N\n\n<<nope>>\n',
  });
  expect(brief).toEqual(['m.adoc:7:1 limit-exceeded', 'n.adoc:3:1 xref-unresolved']);
});

test('a file past the size limit is neither included nor copied', async () => {
  const repository = createRepository({
    'm.adoc': quoting('big/a.txt'),
    [CONFIG]: 'mirrors: [{ from: big, to: utf8 }]',
  });
  repository.write({ 'big/a.txt': Buffer.alloc(LIMITS.fileSize + 1, 'x') });

  const { brief, bytes } = await buildOf(repository);
  expect(brief).toEqual(['big/a.txt:1:1 limit-exceeded', 'm.adoc:4:1 limit-exceeded']);
  expect((await checkOf(repository)).brief).toEqual(brief);
  expect(Object.keys(bytes)).toEqual(['m.html']);
});

test.each([
  ['marks that never close', `${'*a '.repeat(30_000)}\n`, 'm.adoc:3:1'],
  ['references that never close', `${'<<a '.repeat(30_000)}\n`, 'm.adoc:3:1'],
  ['a vast run of spaces', `a${' '.repeat(LIMITS.blankRun)}b\n`, 'm.adoc:1:1'],
  ['too many lines', 'a\n'.repeat(LIMITS.expandedLines), 'm.adoc:1:1'],
])('a manual with %s is stopped', async (_, text, place) => {
  expect((await checkFiles({ 'm.adoc': `= M\n\n${text}` })).brief).toEqual([`${place} limit-exceeded`]);
});

const nested = (depth: number, line: (level: number) => string) =>
  Array.from({ length: depth }, (_, level) => `${line(level)}\n`).join('');

test.each([
  ['millions of columns', '[cols="99999999*"]\n|===\n|a\n|===\n'],
  ['a cell that repeats millions of times', '|===\n99999999*|a\n|===\n'],
  ['such a cell under another separator', '[separator=;]\n|===\n99999999*;a\n|===\n'],
  ['such a cell in a Markdown quote', '> |===\n> 99999999*|a\n> |===\n'],
  ['3,000 nested quotes', `${'> '.repeat(3000)}a\n`],
  ['a huge span', '|===\n99999999.99999999+|a\n|===\n'],
  ['many large spans', `|===\n${'900*|a\n'.repeat(200)}|===\n`],
  ['a huge tabsize', ':tabsize: 999999999\n\n----\n\ta\n----\n'],
  ['a list 1,500 deep', nested(1500, (level) => `${'*'.repeat(level + 1)} a`)],
  ['2,000 nested blocks', nested(2000, (level) => '='.repeat(level + 4))],
])('a manual with %s is stopped before Asciidoctor builds it', async (_, text) => {
  const { findings } = await checkInMemory({ 'm.adoc': `= M\n\n${text}` });
  expect(findings).toMatchObject([{ rule: 'limit-exceeded', severity: 'error' }]);
});

test('a long paragraph of sound markup, and a listing of any, are within the limits', async () => {
  const text = `= M\n\n${'*a* b_c [d] '.repeat(10_000)}\n\n----\n${'*a '.repeat(30_000)}\n----\n`;
  expect((await checkFiles({ 'm.adoc': text })).brief).toEqual([]);
});

test('repeated titles get the ids that Asciidoctor gives them', async () => {
  const { project } = await checkFiles({
    'm.adoc': `= M\n\n[#_a_3]\n== B\n\n${'== A\n\n'.repeat(4)}== A 2\n`,
  });
  const { value } = await project.analyze((await project.manuals())[0]!);
  expect(value?.sections.map(({ id }) => id).join(' ')).toBe(' _a_3 _a _a_2 _a_4 _a_5 _a_2_2');
});

test('a thousand dead references are all reported, and the first of them get a guess', async () => {
  const sections = Array.from({ length: 1000 }, (_, index) => `== Part ${index}\n\n<<Pert ${index}>>\n\n`);
  const { messages } = await checkFiles({ 'm.adoc': `= M\n\n${sections.join('')}` });
  expect(messages).toHaveLength(1000);
  expect(messages[0]).toContain('Did you mean "Part 0"?');
  expect(messages[999]).toContain('Correct the reference');
});

test('one finding stands for a fault on too many lines', { tags: ['slow'] }, async () => {
  const { messages } = await checkFiles({
    '.editorconfig': '[*]\ntrim_trailing_whitespace = true\n',
    'a.txt': 'x \n'.repeat(LIMITS.findingsInFile + 1),
  });
  expect(messages).toEqual([expect.stringContaining('too many to list')]);
});
