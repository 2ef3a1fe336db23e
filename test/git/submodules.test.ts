import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { diskCache } from '../../src/cache/cache.js';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { type ContentSource, LOCAL_CONTENT, withContentSource } from '../../src/git/submodule-source.js';
import { listSubmodules } from '../../src/git/submodules.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { planRelease } from '../../src/release/plan.js';
import { assetOf, brief, release, shipped, untar } from '../release/support.js';
import { buildOf, checkOf, EVERY_SNAPSHOT, fixAll, quoting, textOf } from '../support/engine.js';
import {
  bytes,
  CONFIG,
  createRepository,
  type Files,
  TestRepository,
  temporaryFolder,
} from '../support/repository.js';

const ON = { [CONFIG]: 'submodules: true\n' };
const SOURCE = '// tag::a[]\nlamp();\n// end::a[]\n';
const MANUAL = { 'm.adoc': quoting('vendor/lib/a.c', 'tag=a') };

const submodule = (repo: TestRepository, ...args: string[]) =>
  repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', ...args);

function withSubmodule(files: Files, inner: TestRepository | Files, path = 'vendor/lib') {
  const repo = createRepository(files);
  submodule(
    repo,
    'add',
    '--name',
    'a "named".one',
    (inner instanceof TestRepository ? inner : createRepository(inner)).root,
    path,
  );
  submodule(repo, 'update', '--init', '--recursive');
  repo.commit();
  return repo;
}

function cloneOf(repo: TestRepository, ...options: string[]) {
  const clone = new TestRepository(temporaryFolder());
  repo.git('clone', '-q', ...options, '.', clone.root);
  return clone;
}

test('an include reads the recorded commit, whatever the checkout holds', async () => {
  const repo = withSubmodule({ ...ON, ...MANUAL, 'n.adoc': quoting('vendor/lib/new.c') }, { 'a.c': SOURCE });
  repo.write({ 'vendor/lib/a.c': 'edited\n', 'vendor/lib/new.c': 'untracked\n' });
  for (const which of EVERY_SNAPSHOT) {
    expect(await textOf(repo, 'm.adoc', which)).toEqual(['lamp();']);
    expect((await checkOf(repo, which)).brief).toEqual(['n.adoc:4:1 include-missing']);
  }
  rmSync(repo.path('vendor'), { recursive: true });
  expect(await textOf(repo, 'm.adoc', { ref: 'HEAD' })).toEqual(['lamp();']);
});

test('without the key, the finding names it', async () => {
  const { messages } = await checkOf(withSubmodule(MANUAL, { 'a.c': SOURCE }));
  expect(messages).toEqual([expect.stringMatching(/submodule vendor\/lib.*"submodules: true"/)]);
});

test("a submodule's files follow its own settings, and are neither manuals nor fixed", async () => {
  const chapter = 'Trailing. \n\ninclude::a.c[lines=1,2]\n';
  const repo = withSubmodule(
    {
      ...ON,
      '.editorconfig': '[*]\ntrim_trailing_whitespace = true\n',
      'm.adoc': '= M\n\ninclude::vendor/lib/one.adoc[]\n',
    },
    {
      '.editorconfig': '[*.c]\ncharset = koi8-r\n',
      'a.c': bytes('\xCD\xC9\xD2\n\n'),
      'one.adoc': chapter,
      'own.adoc': '= Own\n\n<<nowhere>>\n',
    },
  );
  expect(await textOf(repo)).toEqual(['Trailing.', 'мир']);
  expect((await checkOf(repo)).brief).toEqual(['vendor/lib/one.adoc:3:14 include-lines']);
  await fixAll(repo);
  expect(repo.text('vendor/lib/one.adoc')).toBe(chapter);
});

test('moving a submodule shows what changes for readers, and what breaks', async () => {
  const repo = withSubmodule({ ...ON, ...MANUAL }, { 'a.c': SOURCE });
  const inner = new TestRepository(repo.path('vendor/lib'));
  inner.commit({ 'a.c': SOURCE.replace('lamp', 'torch') });
  repo.git('add', '-A');
  expect((await checkOf(repo, { base: 'HEAD' })).changes).toMatchObject([
    { after: expect.stringContaining('torch'), causes: ['vendor/lib'] },
  ]);
  inner.commit({ 'a.c': 'torch();\n' });
  repo.git('add', '-A');
  expect((await checkOf(repo, { base: 'HEAD', staged: true, changedOnly: true })).brief).toEqual([
    'm.adoc:4:1 include-tag-missing',
  ]);
});

test('an archive holds nested submodules, each under its own attributes', async () => {
  const deep = createRepository({ 'deep.txt': '$Format:%H$', '.gitattributes': '*.txt export-subst\n' });
  const inner = withSubmodule(
    {
      'a.c': SOURCE,
      'a.bat': 'a\n',
      'own/x': '',
      'tests/x': '',
      '.gitattributes': '*.bat eol=crlf\nown export-ignore\n',
    },
    deep,
    'deep',
  );
  const repo = withSubmodule(
    { ...ON, '.gitattributes': '*.c eol=crlf\ntests export-ignore\n.git* export-ignore\n' },
    inner,
  );
  expect(await shipped(repo)).toEqual({
    'vendor/lib/a.bat': 'a\r\n',
    'vendor/lib/a.c': 'lamp();\n',
    'vendor/lib/deep/deep.txt': deep.git('rev-parse', 'HEAD'),
  });
  expect((await release(repo)).findings).toEqual([]);
  repo.commit({ [CONFIG]: `${ON[CONFIG]}release: { contents: [{ from: vendor/lib/a.c, to: . }] }` });
  expect(await shipped(repo, 'v2.0')).toEqual({ 'a.c': 'lamp();\n' });
});

test('a submodule that the clone lacks is named: a notice in a check, and an error in a build', async () => {
  const cache = diskCache(temporaryFolder());
  const clone = cloneOf(withSubmodule({ ...ON, ...MANUAL }, { 'a.c': SOURCE }));
  const message = expect.stringMatching(/vendor\/lib.*git submodule update --init/);
  expect((await checkOf(clone, { cache })).findings).toMatchObject([{ severity: 'notice', message }]);
  expect((await buildOf(clone)).findings).toMatchObject([{ severity: 'error' }]);
  expect(await release(clone)).toMatchObject({ refused: true, findings: [{ message }] });

  clone.commit({ 'm.adoc': null });
  const made = await release(clone, 'v2.0');
  expect(brief(made)).toEqual(['vendor/lib:1 warning release-content']);
  expect(made.findings).toMatchObject([{ message }]);

  submodule(clone, 'update', '--init');
  expect((await checkOf(clone, { cache, ref: 'v1.0' })).findings).toEqual([]);
  clone.git('update-index', '--cacheinfo', `160000,${'1'.repeat(40)},vendor/lib`);
  expect((await checkOf(clone.write(MANUAL))).messages).toEqual([
    expect.stringContaining('lacks the commit 111111111111'),
  ]);
});

test('a bare clone asks the source that it is given, and nothing cached gets past a refusal', async () => {
  const inner = createRepository({ 'a.c': SOURCE });
  const repo = withSubmodule({ ...ON, ...MANUAL }, inner);
  repo.git('tag', 'v1.0');
  const bare = await openRepository(cloneOf(repo, '--bare').root);
  const cache = diskCache(temporaryFolder());
  const releaseWith = async (openSubmodule: ContentSource['openSubmodule']) => {
    const snapshot = await openCommit(withContentSource(bare, { ...LOCAL_CONTENT, openSubmodule }), 'v1.0');
    return planRelease(await openProject(snapshot, await loadConfig(snapshot), { cache }), { tag: 'v1.0' });
  };
  expect(await listSubmodules(await openCommit(bare, 'v1.0'))).toEqual([
    { path: 'vendor/lib', name: 'a "named".one', url: inner.root, commit: inner.git('rev-parse', 'HEAD') },
  ]);
  const allowed = await releaseWith((_, { url }) => openRepository(url!));
  expect(untar(assetOf(allowed, '.tar.gz'))['vendor/lib/a.c']).toBe('lamp();\n');
  const refused = await releaseWith(async () => ({ reason: 'It is private.' }));
  expect(refused).toMatchObject({
    assets: [],
    findings: [{ message: expect.stringContaining('It is private.') }],
  });
});

test.for(['[submodule "../../elsewhere"]\npath = vendor/lib\n', '[submodule "broken\n'])(
  'the .gitmodules %j leads to no other repository',
  async (text) => {
    const clone = cloneOf(withSubmodule({ ...ON, ...MANUAL }, { 'a.c': SOURCE }));
    clone.git(
      'clone',
      '-q',
      '--bare',
      clone.git('config', '-f', '.gitmodules', 'submodule.a "named".one.url'),
      'elsewhere',
    );
    expect((await checkOf(clone.write({ '.gitmodules': text }))).messages).toEqual([
      expect.stringContaining('not initialized'),
    ]);
  },
);

test('the hook reads a submodule, although git points its variables at the outer repository', () => {
  const repo = withSubmodule({ ...ON, ...MANUAL }, { 'a.c': SOURCE });
  repo.galley('hook', 'install');
  repo.write({ 'm.adoc': quoting('vendor/lib/a.c', 'tag=b') });
  expect(() => repo.git('commit', '-qam', 'Break')).toThrow('include-tag-missing');
  repo.write({ 'm.adoc': quoting('vendor/lib/a.c') }).git('commit', '-qam', 'Quote it all');
});
