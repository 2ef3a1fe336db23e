import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { needProgram } from '../../support/programs.js';
import { bytes, CONFIG, createRepository, GALLEY } from '../../support/repository.js';

const TIDY = { '.editorconfig': 'root = true\n[*.i]\ncharset = latin1\ntrim_trailing_whitespace = true\n' };
const MIRRORED = { ...TIDY, [CONFIG]: 'mirrors: [{ from: lib, to: utf8, commit: true }]\n' };

test('from a subfolder, it shows the line and names the file from the root', () => {
  const repository = createRepository({ ...TIDY, 'lib/a.i': bytes('caf\xE9 \n') });
  const { status, stdout, stderr } = repository.run(['check'], { cwd: 'lib' });
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout).toMatch(
    /^lib\/a\.i:1:5 {2}error {2}.* {2}trailing-whitespace\n {2}1 \| café·\n {4}\| {5}\^\n\n1 error\./,
  );
});

test('the result says how many documents were read', () => {
  const empty = createRepository({ 'test/a.adoc': 'Text.\n' });
  expect(empty.galley('check').stdout).toBe(
    'No problems, but no document was read.\n0 documents read, 1 unread.\n',
  );
  expect(JSON.parse(empty.galley('check', '--format', 'json').stdout).unread).toEqual(['test/a.adoc']);
  expect(empty.write({ 'm.adoc': '= M\n' }).galley('check').stdout).toBe(
    'No problems.\n1 document read, 1 unread.\n',
  );
});

test('faults in the documentation come first, and a flood of one rule is folded', () => {
  const repository = createRepository({ ...TIDY, 'a.i': 'a \n'.repeat(30), 'm.adoc': '= M\n\n<<gone>>\n' });
  const { stdout } = repository.galley('check');
  expect(stdout).toMatch(
    /^m\.adoc:3:1 .*25 more of trailing-whitespace.*editorconfig: documentation.*31 errors/s,
  );
  expect(repository.galley('check', '--all').stdout.match(/^a\.i:/gm)).toHaveLength(30);
});

test('a fault in Galley is a failure to run, and --debug shows its stack', () => {
  const repository = createRepository({ 'm.adoc': '= M\n' });
  repository.write({ '.git/fault.cjs': "process.stdout.write = () => { throw new TypeError('A fault'); };" });
  const env = { NODE_OPTIONS: '--require ./.git/fault.cjs' };
  expect(repository.run(['check'], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/failed unexpectedly.*A fault\n.*--debug/),
  });
  expect(repository.run(['check', '--debug'], { env }).stderr).toMatch(/TypeError: A fault\n +at /);
});

test('colour is for a terminal, unless NO_COLOR is set', (context) => {
  const repository = createRepository({ ...TIDY, 'a.i': 'a \n' });
  if (process.platform !== 'linux') context.skip('script takes other options here');
  const onTerminal = (env: object) =>
    spawnSync(
      needProgram(context, 'script'),
      ['-qec', `'${process.execPath}' '${GALLEY}' check`, '/dev/null'],
      {
        cwd: repository.root,
        env: { ...process.env, TERM: 'xterm', ...env },
        encoding: 'utf8',
      },
    ).stdout;
  expect(onTerminal({})).toContain('\x1b[1;31merror');
  expect(onTerminal({ NO_COLOR: '1' })).toContain('  error  ');
});

test('every format tells of the same new finding, with the same status', () => {
  const repository = createRepository({ ...TIDY, 'old.i': 'a \n' });
  const head = repository.commit({ 'new.i': 'b \n' });
  repository.git('remote', 'add', 'origin', 'https://user:secret@github.com/o/r.git');
  const expected = {
    json: '"existing": 1',
    sarif: '"uri": "new.i"',
    github: '::error file=new.i,line=1,col=2,title=trailing-whitespace::',
    markdown: `[\`new.i:1\`](https://github.com/o/r/blob/${head}/new.i#L1)`,
  };
  for (const [format, text] of Object.entries(expected)) {
    const { status, stdout } = repository.galley('check', '--base', 'HEAD^', '--format', format);
    expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining(text) });
    expect(stdout).not.toMatch(/old\.i|secret/);
  }
});

test.each([
  [['--staged', '--ref', 'HEAD'], 'cannot be used with'],
  [['--fix', '--ref', 'HEAD'], 'cannot be used with'],
  [['--format', 'xml'], 'text, json, sarif, github, markdown'],
  [['--base', 'nope'], 'Unknown revision "nope"'],
])('%j is bad usage', (args, message) => {
  expect(createRepository(TIDY).galley('check', ...args)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

describe('--fix', () => {
  test('mends a source in its own encoding, refreshes its mirror, and reports what is left', () => {
    const repository = createRepository({ ...MIRRORED, 'lib/a.i': 'café \n', 'lib/b.i': '日本\n' });
    const { status, brief } = repository.check('--fix');
    expect({ status, brief }).toEqual({ status: 1, brief: ['lib/b.i:1 encoding-mismatch'] });
    expect(repository.read('lib/a.i')).toEqual(bytes('caf\xE9\n'));
    expect(repository.text('utf8/a.i') + repository.text('lib/b.i')).toBe('café\n日本\n');
  });

  test('keeps a copy of a derived file that was edited by hand', () => {
    const repository = createRepository({ ...MIRRORED, 'lib/a.i': 'a\n', 'utf8/a.i': 'a\n' });
    const { stderr } = repository.write({ 'utf8/a.i': 'mine\n' }).galley('check', '--fix');
    expect(readFileSync(/saved at (.*)/.exec(stderr)![1]!, 'utf8')).toBe('mine\n');
    expect(repository.text('utf8/a.i')).toBe('a\n');
  });

  test('with a base, leaves old findings alone', () => {
    const repository = createRepository({ ...TIDY, 'a.i': 'old \n' }).write({ 'a.i': 'old \nnew \n' });
    expect(repository.galley('check', '--fix', '--base', 'HEAD')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Fixed a\.i\n$/),
    });
    expect(repository.text('a.i')).toBe('old \nnew\n');
  });

  test('with --staged, stages the fix, and leaves a file that has unstaged edits', () => {
    const repository = createRepository(MIRRORED).write({ 'lib/a.i': 'a \n', 'b.i': 'b \n' });
    repository.git('add', '-A');
    const { status, stderr } = repository.write({ 'b.i': 'b \nmore\n' }).galley('check', '--staged', '--fix');
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringContaining('b.i, since it has edits that are not staged'),
    });
    expect(repository.git('status', '--porcelain')).toBe('AM b.i\nA  lib/a.i\nA  utf8/a.i');
    expect(repository.text('lib/a.i') + repository.text('b.i')).toBe('a\nb \nmore\n');
  });
});

test.each(['init', 'check', 'build', 'hook', 'hook install'])(
  'galley %s --help shows examples',
  (command) => {
    const { status, stdout } = createRepository().galley(...command.split(' '), '--help');
    expect({ status, stdout }).toEqual({
      status: 0,
      stdout: expect.stringContaining('Examples:\n  galley '),
    });
  },
);
