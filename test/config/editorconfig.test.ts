import { parseSync } from 'editorconfig';
import { expect, test } from 'vitest';
import { editorStyles } from '../../src/config/editorconfig.js';
import { openFolder } from '../../src/git/work-tree.js';
import { TestRepository, temporaryFolder } from '../support/repository.js';

const GLOBS = [
  '*',
  '*.i',
  '**.i',
  '*.{i,alan}',
  '{a,lib/b}.i',
  '/a.i',
  'lib/*',
  'lib/**',
  'lib/**.i',
  'lib/**/c.i',
  '**/deep/*',
  '?.i',
  '[ab].i',
  '[!a].i',
  '[a-c].*',
  'f{1..12}.txt',
  '{single}.i',
  '*.{i,{alan,txt}}',
  'a\\*.i',
  'é (x).i',
  '{a,}.i',
];
const PATHS = [
  'a.i',
  '.i',
  'b.alan',
  'a*.i',
  'é (x).i',
  '{single}.i',
  'f3.txt',
  'f13.txt',
  'lib/b.i',
  'lib/c.i',
  'lib/deep/c.i',
  'sub/a.i',
  'sub/lib/b.i',
  'own/a.i',
];

test('each file gets the properties that the editorconfig package gives it', async () => {
  const sections = GLOBS.map((glob, index) => `[${glob}]\nKey_${index} = Yes\n`).join('; comment\n');
  const folder = new TestRepository(temporaryFolder()).write({
    '.editorconfig': `root = true\r\n${sections}`,
    'sub/.editorconfig': '[lib/*]\nnested=yes\nkey_0 = unset\n',
    'own/.editorconfig': 'root=TRUE\n[*]\nalone = yes\n',
  });
  const styleOf = editorStyles(await openFolder(folder.root));
  for (const path of PATHS) {
    const theirs = Object.entries(parseSync(folder.path(path))).filter(([, value]) => value !== 'unset');
    expect({ path, keys: Object.keys(await styleOf(path)).sort() }).toEqual({
      path,
      keys: theirs.map(([key]) => key).sort(),
    });
  }
});
