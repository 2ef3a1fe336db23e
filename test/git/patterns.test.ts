import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sectionMatcher } from '../../src/config/editorconfig-glob.js';
import { isIgnored } from '../../src/git/ignored.js';
import { wildmatch } from '../../src/git/wildmatch.js';
import { openFolder } from '../../src/git/work-tree.js';
import { createRepository } from '../support/repository.js';

const pattern = fc.string({
  unit: fc.constantFrom(
    'a',
    'b',
    '/',
    '*',
    '**',
    '?',
    '[ab]',
    '[!a]',
    '[]a]',
    '[[:alpha:]]',
    '[',
    '\\*',
    '.',
  ),
  minLength: 1,
  maxLength: 5,
});
const NAMES = ['a', 'b', 'ab', 'a.b', '*', ']'];
const PATHS = NAMES.flatMap((name) => ['', 'a/', 'b/', 'a/b/', 'ab/a/b/'].map((folder) => folder + name));

test('patterns match what git says they match, in .gitattributes and in .gitignore', async () => {
  // Git reads `a**` as `**` where only plain text comes before it, against its own documentation.
  const patterns = fc.sample(pattern, 300).filter((glob) => !/[^/*]\*\*/.test(glob));
  const repository = createRepository().write({
    '.gitattributes': patterns.map((glob, index) => `${glob} p${index}\n`).join(''),
    ...Object.fromEntries(
      patterns.map((glob, index) => [`${index}/.gitignore`, `${glob}  \n!${patterns[index + 1]}\n`]),
    ),
  });
  const ask = (args: string[], paths: string[]) =>
    spawnSync('git', [...args, '--stdin'], {
      cwd: repository.root,
      input: paths.join('\n'),
      encoding: 'utf8',
    })
      .stdout.split('\n')
      .filter(Boolean);

  const set = PATHS.flatMap((path) =>
    patterns.flatMap((glob, index) => (wildmatch(glob)(path) ? `${path}: p${index}: set` : [])),
  );
  expect(set.length).toBeGreaterThan(300);
  expect(set.sort()).toEqual(ask(['check-attr', '-a'], PATHS).sort());

  const snapshot = await openFolder(repository.root);
  const paths = patterns.flatMap((_, index) => PATHS.map((path) => `${index}/${path}`));
  const ignored = [];
  for (const path of paths) if (await isIgnored(snapshot, path)) ignored.push(path);
  expect(ignored).toEqual(ask(['check-ignore'], paths));
});

// A backtracking matcher would need years for each of these.
test.each([
  ['stars', '*a'.repeat(100)],
  ['double stars', '**/*a'.repeat(100).replaceAll('/', '')],
  ['stars and classes', '*[a]?'.repeat(50)],
])('a glob of many %s is matched', (_, glob) => {
  for (const matcher of [wildmatch, sectionMatcher]) {
    expect(matcher(`b${glob}`)('a'.repeat(250))).toBe(false);
    expect(matcher(`${glob}b`)('a'.repeat(250))).toBe(false);
    expect(matcher(`b${glob}`)(`b${'a'.repeat(250)}`)).toBe(true);
  }
});

test('many alternatives and deep braces are matched', () => {
  expect(sectionMatcher(`b${'{a,a*,*}'.repeat(200)}`)('a'.repeat(250))).toBe(false);
  expect(sectionMatcher(`${'{b,'.repeat(1000)}a${'}'.repeat(1000)}`)('a')).toBe(true);
});
