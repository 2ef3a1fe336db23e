import { expect, test } from 'vitest';
import { bytes, createRepository, TestRepository, temporaryFolder } from '../../support/repository.js';

const SOURCE = '-- "no"\nDescription "Café $+1.$pGo $v!"\n"End"\n';
const LISTING = '2: Café FIRST.\n\n   Go VERB!\n3: End\n';
const folder = () => new TestRepository(temporaryFolder()).write({ 'a.alan': SOURCE });

test('a file and stdin give the same listing, however they were saved', () => {
  const here = folder().write({ 'b.i': Buffer.from(`\ufeff${SOURCE.replaceAll('\n', '\r\n')}`, 'utf16le') });
  expect(here.run(['text'], { input: bytes(SOURCE) })).toEqual({ status: 0, stdout: LISTING, stderr: '' });
  expect(here.run(['text', 'a.alan', 'b.i', '-'], { input: SOURCE }).stdout).toBe(
    `==> a.alan <==\n${LISTING}\n==> b.i <==\n${LISTING}\n==> (stdin) <==\n${LISTING}`,
  );
});

test('the options leave out numbers and choose what becomes of codes', () => {
  const options = ['--no-line-numbers', '--format-codes', 'show', '--parameter-codes', 'quoted'];
  expect(folder().galley('text', ...options, 'a.alan').stdout).toBe('Café "first".$pGo "verb"!\nEnd\n');
});

test("a file is read in the repository's declared encoding", () => {
  const repository = createRepository({
    '.github/galley.yml': 'encodings: { "*.i": koi8-r }',
    'a.i': bytes('"\xC4\xC1"'),
  });
  expect(repository.galley('text', 'a.i').stdout).toBe('1: да\n');
});

test('no file is overwritten unasked, and no source at all', () => {
  const here = folder().write({ 'old.txt': 'mine' });
  expect(here.galley('text', 'a.alan', '-o', 'old.txt')).toMatchObject({
    status: 2,
    stderr: 'galley: old.txt already exists. Add --force to replace it.\n',
  });
  expect(here.galley('text', 'a.alan', '-o', './a.alan', '--force').status).toBe(2);
  expect(here.galley('text', 'a.alan', 'gone.alan', '-o', 'old.txt', '--force').stderr).toBe(
    'galley: There is no file gone.alan.\n',
  );
  expect([here.text('old.txt'), here.text('a.alan')]).toEqual(['mine', SOURCE]);
  expect(here.galley('text', 'a.alan', '-o', 'old.txt', '--force')).toMatchObject({ status: 0, stdout: '' });
  expect(here.text('old.txt')).toBe(LISTING);
});

test('an escape in a string is shown as text, in a pipe too', () => {
  const { stdout } = createRepository().run(['text'], { input: '"\x1b[31mred\x9b"\n' });
  expect(stdout).toBe('1: ␛[31mred\\x9B\n');
});
