import { expect, test } from 'vitest';
import { bytes, CONFIG, createRepository, type Files } from '../support/repository.js';
import { WITH_ALAN } from '../transcripts/support.js';

function update(files: Files) {
  const config = 'transcripts: [{ inputs: "**/*.a3s", runner: alan, library: lib }]\n';
  const repository = createRepository().write({ [CONFIG]: config, ...files });
  return { ...repository, ...repository.run(['transcripts', 'update'], { env: WITH_ALAN }) };
}

test('each game is compiled once, and takes its own solutions', () => {
  const { status, text } = update({
    'lib/library.i': '"Library"',
    'one/only.alan': `Import 'library.i'.\n"Only"`,
    'one/a.a3s': '\ufefflook\r\nwait',
    'one/b.a3s': 'look\rwait\r',
    'two/cave.alan': '"Cave"',
    'two/cave-2.alan': '"Cave 2"',
    'two/unplayed.alan': 'oops',
    'two/cave_dark.a3s': '',
    'two/cave-2_dark.a3s': '',
  });
  expect(status).toBe(0);
  expect(text('one/compiled.log')).toBe('only.alan\n');
  expect(text('one/b.a3t')).toBe(text('one/a.a3t'));
  expect(text('one/a.a3t')).toBe('Library\nOnly\n> look\n> wait\n');
  expect([text('two/cave_dark.a3t'), text('two/cave-2_dark.a3t')]).toEqual(['Cave\n', 'Cave 2\n']);
});

test("a new recording takes its game's encoding, and an old one keeps its own", () => {
  const [latin, unicode] = [bytes('caf\xE9\n> th\xE9\n'), Buffer.from('café\n> thé\n')];
  const { read } = update({
    'latin/g.alan': bytes('"caf\xE9"'),
    'latin/a.a3s': bytes('th\xE9\n'),
    'latin/b.a3s': '\ufeffthé\n',
    'latin/old.a3s': bytes('th\xE9\n'),
    'latin/old.a3t': 'é',
    'bom/g.alan': '\ufeff"café"',
    'bom/a.a3s': bytes('th\xE9\n'),
    'lib/words.i': '"café"',
    'imported/g.alan': "Import 'words.i'.",
    'imported/a.a3s': 'thé\n',
  });
  expect(['latin/a.a3t', 'latin/b.a3t'].map(read)).toEqual([latin, latin]);
  expect(['latin/old.a3t', 'bom/a.a3t', 'imported/a.a3t'].map(read)).toEqual([unicode, unicode, unicode]);
});

test('what keeps a solution from being played is said once, at its place', () => {
  const { status, stdout, text } = update({
    'lib/library.i': '\n  oops',
    'bad/g.alan': "Import 'library.i'.\nImport 'gone.i'.",
    'bad/g.a3c': 'An old story',
    'bad/a.a3s': '',
    'bad/a.a3t': 'good\n',
    'bad/b.a3s': '',
    'latin/g.alan': bytes('"\xE9"'),
    'latin/a.a3s': 'look\nsay 日\n',
    'none/a.a3s': '',
    'two/x.alan': '',
    'two/y.alan': '',
    'two/z.a3s': '',
  });
  expect(stdout).toBe(`bad/g.alan: The game does not compile.
    lib/library.i:2:3: Identifier 'oops' not defined.
    bad/g.alan:2:8: Adventure source file (gone.i) not found. If it lies in another folder, name that in "library".

latin/a.a3s:2:5: The game is played in ISO-8859-1, which has no "日". Replace it.

none/a.a3s: Its folder holds no .alan game. Move it beside its game, or list it under "exclude".

two/z.a3s: No game takes this solution. Start its name with that of x.alan or y.alan, less ".alan".

5 transcripts: 5 failed and left alone.
`);
  expect([status, text('bad/a.a3t')]).toEqual([1, 'good\n']);
});

test('the preset finds every solution', () => {
  expect(update({ [CONFIG]: 'preset: alan\n', '-g.alan': '"Hall"', 'a.a3s': '' }).text('a.a3t')).toBe(
    'Hall\n',
  );
});
