import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import {
  bytes,
  CONFIG,
  createRepository,
  type Files,
  TestRepository,
  temporaryFolder,
} from '../../support/repository.js';

const MARKED = bytes('-- tag::a[]\ncaf\xE9\n-- end::a[]\n');

function settingsFor(files: Files, ...tags: string[]) {
  const repository = createRepository(files);
  for (const tag of tags) repository.git('tag', tag);
  expect(repository.galley('init')).toMatchObject({ status: 0, stderr: '' });
  return parse(repository.text(CONFIG));
}

test('a new user gets from a clone to a commit with no edit to the configuration', () => {
  const repository = createRepository({
    'docs/book.adoc': '= Book\n\ninclude::../src/a.i[tag=a]\n',
    'src/a.i': MARKED,
    'src/_private.i': MARKED,
    'dist/a.i': bytes('caf\xE9\n'),
  });
  const { stdout } = repository.run(['init'], { cwd: 'docs' });
  expect(stdout).toMatch(
    /3 files in ISO-8859-1.*1 stripped copy of src in dist.*1 manual: docs\/book\.adoc.*galley hook install/s,
  );
  expect(repository.text(CONFIG)).not.toContain('file:');
  expect(parse(repository.text(CONFIG))).toEqual({
    encodings: { '**/*.i': 'iso-8859-1' },
    stripped: [{ from: 'src', to: 'dist', files: ['**/*.i'], exclude: ['**/_*'], commit: true }],
  });
  repository.galley('hook', 'install');
  repository.commit({ 'src/a.i': bytes('-- tag::a[]\nth\xE9\n-- end::a[]\n') });
  expect(repository.git('show', '--format=', '--name-only')).toBe(`${CONFIG}\ndist/a.i\nsrc/a.i`);
});

test('mirrors are found too, but a folder that Galley would change gets no entry', () => {
  const files = { 'lib/a.i': bytes('caf\xE9\n'), 'lib/b.i': 'b\n', 'utf8/a.i': 'café\n' };
  expect(settingsFor({ ...files, 'utf8/b.i': 'b\n' }).mirrors).toEqual([
    { from: 'lib', to: 'utf8', files: ['**/*.i'], commit: true },
  ]);
  expect(settingsFor({ ...files, 'utf8/b.i': 'by hand\n' }).mirrors).toBeUndefined();
});

test('no encoding is declared that a file would contradict, whatever its name', () => {
  const repository = createRepository({
    '.editorconfig': '[*.c]\ncharset = latin1\n',
    'a.c': bytes('\xE9\n'),
    'x: #[1]/old.i': bytes('it\x92s\n'),
    'x: #[1]/new.i': 'é\n',
    'line\nbreak/a.adoc': '= A\n',
  });
  repository.galley('init');
  expect(parse(repository.text(CONFIG))).toEqual({ encodings: { 'x: #\\[1\\]/old.i': 'windows-1252' } });
  expect(repository.check().brief).toEqual([]);
});

test('each series of tags is released', () => {
  const { release } = settingsFor({ a: '' }, 'v3.0beta8', 'v286', 'Manual-Beta8', 'nightly');
  expect(release).toEqual({ tags: ['v*', 'Manual-*'] });
});

test('ALAN sources get the preset, and their solutions the library', () => {
  expect(
    settingsFor({
      'tests/game.alan': "Import 'library.i'.\n",
      'tests/game.a3s': 'look\n',
      'first/library.i': '',
      'lib/library.i': '',
      'lib/more.i': '',
    }),
  ).toEqual({
    preset: 'alan',
    transcripts: [{ inputs: ['**/*.a3s'], runner: 'alan', library: ['lib'] }],
  });
});

test('the schema line names a file that is there', () => {
  const schema = 'node_modules/galley-bot/config/galley.schema.json';
  const repository = createRepository({
    '.gitignore': 'node_modules\n',
    'package.json': '{ "devDependencies": { "galley-bot": "*" } }\n',
  });
  repository.write({ [schema]: readFileSync('config/galley.schema.json') }).galley('init');
  const address = /^# yaml-language-server: \$schema=(\S+)/.exec(repository.text(CONFIG))![1]!;
  expect(JSON.parse(repository.text(`.github/${address}`))).toHaveProperty('properties.manuals');
});

test('it writes down each attribute that it found, and where', () => {
  const repository = createRepository({
    'build.sh': '\nasciidoctor -a code=../src docs/book.adoc\n',
    'docs/book.adoc': '= Book\n\ninclude::{code}/a.c[]\n\ninclude::{more}/b.c[]\n',
    'src/a.c': 'a\n',
    'lib/b.c': 'b\n',
  });
  repository.galley('init');
  expect(repository.text(CONFIG)).toContain('code: "../src" (from build.sh:2)');
  expect(repository.text(CONFIG)).toContain('more: the path lib (inferred from where the files are)');
});

test('it keeps the rules of white space to the documentation where the code breaks them', () => {
  const files = { '.editorconfig': '[*]\nindent_style = space\n', 'm.adoc': '= M\n' };
  expect(settingsFor({ ...files, 'a.c': '\ta();\n' })).toEqual({ editorconfig: 'documentation' });
  expect(settingsFor({ ...files, 'a.c': '  a();\n' })?.editorconfig).toBeUndefined();
});

test('it says what to add where includes depend on a build script', () => {
  const targets = ['{gen}/a.i', '{gen}/b.i', '../utf8/a.i', 'typo.adoc'];
  const { stdout } = createRepository({
    'docs/book.adoc': `= Book\n\n${targets.map((target) => `include::${target}[]\n`).join('\n')}`,
  }).galley('init');
  expect(/build scripts know:\n(.*?)\n\n/s.exec(stdout)?.[1]?.split('\n')).toEqual([
    expect.stringMatching(/\{gen\} .*docs\/book\.adoc:3.*attributes: \{ gen: FOLDER \}/),
    expect.stringMatching(/utf8 .* 1 include.*mirrors: \[\{ from: FOLDER, to: utf8 \}\]/),
  ]);
});

test('it works in an empty folder, and never overwrites', () => {
  const folder = new TestRepository(temporaryFolder());
  expect(folder.galley('init').status).toBe(0);
  expect(folder.write({ [CONFIG]: 'broken: [' }).galley('init')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already exists'),
  });
  expect(folder.text(CONFIG)).toBe('broken: [');
});

test('it writes through no symlink', () => {
  const [repository, outside] = [createRepository(), temporaryFolder()];
  symlinkSync(outside, repository.path('.github'));
  expect([repository.galley('init').status, readdirSync(outside)]).toEqual([2, []]);
});

test('a code page that is not Western is named as such, and left for the user to declare', () => {
  const repository = createRepository({
    'm.adoc': '= M\n\n----\ninclude::src/a.py[]\n----\n',
    'src/a.py': bytes('print("\xCF\xF0\xE8\xE2\xE5\xF2")\n'),
    'src/b.py': MARKED,
  });
  expect(repository.galley('init').stdout).toContain(
    'a code page that you must name under "encodings": src/a.py',
  );
  expect(parse(repository.text(CONFIG))).toEqual({ encodings: { 'src/b.py': 'iso-8859-1' } });
  expect(repository.galley('check').stdout).toContain('another code page');
});
