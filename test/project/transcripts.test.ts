import { expect, test } from 'vitest';
import { buildOf, checkOf, fixAll } from '../support/engine.js';
import { bytes, CONFIG, createRepository } from '../support/repository.js';
import { createGame } from '../transcripts/support.js';

const FILES = {
  'manual.adoc': '= Guide\n\n== Hall\n\n====\ninclude::tests/a.out-adoc[tag=hall]\n====\n',
  'tests/a.in': 'write ran\n; tag::hall[]\nlook\n; end::hall[]\n',
};
const recording = (text: string) => `> write ran\n> ; tag::hall[]\n> look\n${text}\n\n> ; end::hall[]\n`;
const KEYS = { asciidoc: '.out-adoc' };
const paragraph = (html: string) => /<p>&#62; (.*?)<\/p>/s.exec(html)?.[1];

test('a committed recording reaches the manual, and only --run runs anything', () => {
  const game = createGame({ ...FILES, 'tests/a.out': bytes(recording('A caf\xE9.')) }, KEYS);
  expect(game.check().brief).toEqual([]);
  expect(game.galley('hook', 'run').status).toBe(0);
  expect(game.galley('build').status).toBe(0);
  expect(paragraph(game.text('manual.html'))).toBe('<em>look</em><br>\nA café.');
  expect(game.text('tests/a.out-adoc')).toContain('// tag::hall[]\n');
  expect(game.has('tests/ran')).toBe(false);

  expect(game.galley('build', '--run').status).toBe(0);
  expect(paragraph(game.text('manual.html'))).toBe('<em>look</em><br>\nA &#42;bare&#42; hall.');
  expect(game.read('tests/a.out')).toEqual(bytes(recording('A caf\xE9.')));
});

test('a changed recording is a change for readers, and makes a committed form stale', () => {
  const game = createGame({ ...FILES, 'tests/a.out': recording('Dark.') }, { ...KEYS, commit: true });
  game.galley('build');
  game.commit({ 'manual.html': null });
  const { brief, changes } = game.write({ 'tests/a.out': recording('Light.') }).check('--base', 'HEAD');
  expect(changes).toMatchObject([{ manual: 'manual.adoc', section: 'Hall', causes: ['tests/a.out'] }]);
  expect(brief).toEqual(['tests/a.out-adoc:4 derived-stale']);
});

test('without a recording, a build asks for --run, which plays a commit away from the work tree', () => {
  const game = createGame({ ...FILES, '.gitignore': '*.out*\n' }, KEYS);
  expect(game.galley('build', '--out', 'first')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('--run'),
  });
  game.write({ 'tests/world.json': '{ "look": "Not committed." }' });
  expect(game.galley('build', '--run', '--ref', 'HEAD', '--out', 'out').status).toBe(0);
  expect(paragraph(game.text('out/manual.html'))).toContain('bare');
  expect(['tests/ran', 'tests/a.out', 'out/tests/a.out'].filter(game.has)).toEqual([]);
});

test('a failed run builds nothing', () => {
  const game = createGame({ ...FILES, 'tests/a.in': 'fail 1\n', 'tests/a.out': recording('Dark.') }, KEYS);
  const { status, stderr } = game.galley('build', '--run');
  expect(stderr).toContain('tests/a.in: node exited with status 1.');
  expect([status, game.git('status', '--porcelain')]).toEqual([2, '']);
});

test('"to" gathers the forms in another folder', () => {
  const game = createGame(
    { 'tests/a.in': '', 'tests/a.out': 'Hi\n' },
    { asciidoc: '.adoc', to: 'docs/plays' },
  );
  game.galley('build');
  expect(game.text('docs/plays/a.adoc')).toBe('Hi +\n');
});

test.each([
  ['', 'plays/deep'],
  [', to: forms', 'forms'],
])('a committed form goes with its input, and a file of the same kind stays%s', async (to, folder) => {
  const repository = createRepository({
    [CONFIG]: `transcripts: [{ inputs: ["plays/**/*.in"], run: [cat], asciidoc: .form, commit: true${to} }]`,
    'plays/deep/a.in': 'look\n',
    'plays/deep/a.out': '> look\n',
    'plays/deep/b.in': 'wait\n',
    [`${folder}/own.form`]: 'mine\n',
  });
  await fixAll(repository);
  repository.commit();
  repository.write({ 'plays/deep/a.in': null, 'plays/deep/a.out': null });

  expect((await checkOf(repository, { base: 'HEAD', changedOnly: true })).brief).toEqual([
    `${folder}/a.form:1:1 derived-stale`,
  ]);
  expect((await buildOf(repository)).removals).toEqual([`${folder}/a.form`]);
});
