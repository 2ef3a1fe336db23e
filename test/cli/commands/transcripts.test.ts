import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bytes, CONFIG, createRepository, GALLEY } from '../../support/repository.js';
import { createGame, isRunning } from '../../transcripts/support.js';

const LOOK = '> look\nA *bare* hall.\n\n';

test('list names each input and its recording, and runs nothing', () => {
  const game = createGame({ 'tests/a.in': 'write ran\n', 'tests/a.out': '', 'tests/b.in': 'look\n' });
  expect(game.galley('transcripts', 'list').stdout).toBe(
    'tests/a.in -> tests/a.out  (node play.mjs)\ntests/b.in -> tests/b.out  (node play.mjs, not recorded)\n',
  );
  expect(game.has('tests/ran')).toBe(false);
});

test('run shows a diff for each mismatch, exits 1 and writes nothing', () => {
  const game = createGame({
    'tests/a.in': 'look\n',
    'tests/a.out': LOOK,
    'tests/b.in': 'look\n',
    'tests/b.out': '> look\nA hall.\n\n',
    'tests/c.in': 'look\n',
  });
  expect(game.galley('transcripts', 'run')).toEqual({
    status: 1,
    stderr: '',
    stdout: `--- tests/b.out
+++ the output of tests/b.in
@@ -1,3 +1,3 @@
 > look
-A hall.
+A *bare* hall.
 \n
tests/c.in: It has no recording tests/c.out.

3 transcripts: 1 same, 1 different, 1 not recorded.
If the new output is right, record it: galley transcripts update
`,
  });
  expect(game.git('status', '--porcelain')).toBe('');
});

test('paths choose by input, recording, folder or glob, from the current folder', () => {
  const game = createGame({ 'tests/a.in': '', 'tests/ab.in': '', 'tests/c.in': '' });
  const listed = (...paths: string[]) =>
    game.run(['transcripts', 'list', ...paths], { cwd: 'tests' }).stdout.match(/^\S+/gm);
  expect(listed('a.in', 'c.out', './a.in')).toEqual(['tests/a.in', 'tests/c.in']);
  expect(listed('a*')).toEqual(['tests/a.in', 'tests/ab.in']);
  expect(listed('..')).toHaveLength(3);
  expect(game.galley('transcripts', 'run', 'test/c.in')).toMatchObject({
    status: 2,
    stderr: 'galley: test/c.in names no transcript. Did you mean "tests/c.in"?\n',
  });
});

test('update writes only what changed, and keeps the recording of a run that fails', () => {
  const game = createGame({
    'tests/bad.in': 'look\nfail 3\n',
    'tests/bad.out': 'good\n',
    'tests/crash.in': 'crash\n',
    'tests/new.in': 'look\n',
    'tests/same.in': 'look\n',
    'tests/same.out': LOOK,
  });
  const inode = statSync(game.path('tests/same.out')).ino;
  const { status, stdout } = game.galley('transcripts', 'update');
  expect(stdout).toContain('tests/bad.in: node exited with status 3.\n    The bridge gives way.\n');
  expect(stdout).toContain('tests/crash.in: node was killed by SIGKILL.');
  expect(stdout).toContain(
    'Wrote tests/new.out\n4 transcripts: 1 written, 1 unchanged, 2 failed and left alone.\n',
  );
  expect(status).toBe(1);
  expect(game.git('status', '--porcelain')).toBe('?? tests/new.out');
  expect(game.text('tests/new.out')).toBe(LOOK);
  expect(statSync(game.path('tests/same.out')).ino).toBe(inode);
});

test('a recording that a program scribbles on is put back', () => {
  const game = createGame({
    'tests/a.in': 'write a.out\nwrite b.out\nfail 1\n',
    'tests/a.out': 'good\n',
    'tests/b.in': '',
  });
  expect(game.galley('transcripts', 'update', 'tests/a.in').status).toBe(1);
  expect(game.git('status', '--porcelain')).toBe('');
});

test('a masked line may vary, but may not go', () => {
  const recording = '> banner\nBuild 0\n';
  const game = createGame({ 'tests/a.in': 'banner\n', 'tests/a.out': recording }, { mask: ['^Build \\d'] });
  expect(game.galley('transcripts', 'update').stdout).toBe('1 transcript: 1 unchanged.\n');
  game.write({ 'tests/a.in': 'banner\nsay hi\n', 'tests/b.in': '', 'tests/b.out': 'Build 0\n' });
  const { stdout } = game.galley('transcripts', 'run');
  expect(stdout.match(/^[-+](?![-+]).*/gm)).toEqual(['+> say hi', '+hi', '-Build 0']);
});

test('a BOM, UTF-16 or CRLF makes no difference, and a recording keeps its own', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const game = createGame({
    'tests/a.in': '\ufeffsay é\r\n',
    'tests/a.out': '\ufeff> say é\r\né\r\n',
    'tests/b.in': utf16('say é\n'),
    'tests/b.out': utf16('> say é\né\n'),
  });
  expect(game.galley('transcripts', 'run').stdout).toBe('2 transcripts: 2 same.\n');
  game.write({ 'tests/a.in': 'say à\n', 'tests/b.in': 'say à\n' }).galley('transcripts', 'update');
  expect(game.read('tests/a.out')).toEqual(Buffer.from('\ufeff> say à\r\nà\r\n'));
  expect(game.read('tests/b.out')).toEqual(utf16('> say à\nà\n'));
});

test('bytes that are not UTF-8 go in and come out as they are', () => {
  const input = bytes('caf\xE9 \x92\r\nend');
  const game = createGame(
    { 'tests/a.in': input },
    { run: ['node', '-e', 'process.stdin.pipe(process.stdout)'] },
  );
  game.galley('transcripts', 'update');
  expect(game.read('tests/a.out')).toEqual(input);
});

test("no shell reads the command, and Galley's credentials stay with Galley", () => {
  const words = ['$HOME', '*', 'a b', '; echo'];
  const game = createGame(
    { 'tests/a.in': 'arguments\nenv GITHUB_TOKEN\nenv INPUT_TOKEN\nenv COLOUR\n' },
    { run: ['node', 'play.mjs', ...words] },
  );
  game.run(['transcripts', 'update'], { env: { GITHUB_TOKEN: 'x', INPUT_TOKEN: 'x', COLOUR: 'red' } });
  expect(game.text('tests/a.out').match(/^[^>\n].*/gm)).toEqual([
    JSON.stringify(words),
    'unset',
    'unset',
    'red',
  ]);
});

test('inputs run side by side', () => {
  const game = createGame({ 'tests/a.in': 'write one\nawait two\n', 'tests/b.in': 'write two\nawait one\n' });
  expect(game.galley('transcripts', 'update').status).toBe(0);
});

test.each([
  ['await never', { timeout: 0.3 }, 'node ran past the time limit of 0.3 seconds'],
  ['flood', { maxOutput: 50_000 }, 'node printed past the output limit of 50000 bytes'],
])('a run that does not end is stopped: %s', (command, keys, problem) => {
  const game = createGame({ 'tests/a.in': `${command}\n`, 'tests/a.out': 'good\n' }, keys);
  const { status, stdout } = game.galley('transcripts', 'update');
  expect(stdout).toContain(`tests/a.in: ${problem}`);
  expect([status, game.text('tests/a.out')]).toEqual([1, 'good\n']);
});

test('what a program leaves running ends with it, and with Ctrl-C', async () => {
  const game = createGame({
    'tests/a.in': 'helper first\n',
    'tests/b.in': 'helper second\nwrite ready\nawait never\n',
  });
  expect(game.galley('transcripts', 'update', 'tests/a.in').status).toBe(0);
  const galley = spawn(process.execPath, [GALLEY, 'transcripts', 'run', 'tests/b.in'], { cwd: game.root });
  await expect.poll(() => game.has('tests/ready'), { timeout: 20_000 }).toBe(true);
  galley.kill('SIGINT');
  expect(await once(galley, 'exit')).toEqual([null, 'SIGINT']);
  const helpers = ['first', 'second'].map((name) => Number(game.text(`tests/${name}`)));
  await expect.poll(() => helpers.filter(isRunning), { timeout: 20_000 }).toEqual([]);
});

test.each([
  ['no-such-interpreter', 'was not found. Install it, or add its folder to PATH.'],
  ['node play.mjs', 'was not found. No shell reads "run"'],
  ['./play.mjs', 'is not executable.'],
])('a program that cannot start is named, with exit status 2: %s', (program, problem) => {
  const { status, stdout } = createGame({ 'tests/a.in': '', 'tests/b.in': '' }, { run: [program] }).galley(
    'transcripts',
    'run',
  );
  expect(stdout).toContain(`tests/a.in: The program "${program}" ${problem}`);
  expect(stdout).not.toContain('tests/b.in');
  expect(status).toBe(2);
});

test('an input whose recording git ignores need only end well', () => {
  const game = createGame({ '.gitignore': '*.out\n', 'tests/a.in': 'look\n' });
  expect(game.galley('transcripts', 'run')).toMatchObject({
    status: 0,
    stdout: '1 transcript: 1 with nothing to compare.\n',
  });
});

test.each([
  ['{ inputs: a.in }', '"transcripts[0]" has no program.'],
  ['{ inputs: a.in, run: node x }', 'must be a list.'],
  ['{ inputs: a.in, run: [x], mask: "(" }', 'is not a regular expression.'],
  ['{ inputs: a.in, run: [x], output: ../x }', 'must be an extension with its dot'],
  ['{ inputs: a.*, run: [x] }', 'a.out would be both the recording of a.in and the recording of a.txt.'],
  ['{ inputs: b.in, run: [x] }', 'No file matches the "inputs"'],
])('a bad entry is refused: %s', (entry, problem) => {
  const repository = createRepository().write({
    [CONFIG]: `transcripts:\n  - ${entry}\n`,
    'a.in': '',
    'a.txt': '',
  });
  expect(repository.galley('transcripts', 'run')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(problem),
  });
});
