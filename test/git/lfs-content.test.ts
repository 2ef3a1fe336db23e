import { expect, test } from 'vitest';
import { diskCache } from '../../src/cache/cache.js';
import { createLfsPointer, parseLfsPointer } from '../../src/git/lfs.js';
import { listLfsFiles } from '../../src/git/lfs-content.js';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { LOCAL_CONTENT, withContentSource } from '../../src/git/submodule-source.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { planRelease } from '../../src/release/plan.js';
import { assetOf, brief, release, untar } from '../release/support.js';
import { buildOf, checkOf, quoting, textOf } from '../support/engine.js';
import { needProgram } from '../support/programs.js';
import { bytes, CONFIG, createRepository, type Files, temporaryFolder } from '../support/repository.js';

const ATTRIBUTES = { '.gitattributes': '*.png filter=lfs -text\n*.log filter=lfs -text\n' };
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);
const LOG = bytes('lamp on\n');
const PICTURE = { 'm.adoc': '= M\n\nimage::a.png[]\n' };

function objectPath(content: Buffer, storage = '.git/lfs') {
  const { oid } = parseLfsPointer(createLfsPointer(content))!;
  return `${storage}/objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`;
}

/** As a clone is where Git LFS is not installed: pointers on disk, and no objects. */
const withPointers = (files: Files) =>
  createRepository({ ...ATTRIBUTES, 'a.png': createLfsPointer(PNG), ...files });

test('what git-lfs stored reaches manuals and archives, in a submodule too', async (context) => {
  needProgram(context, 'git-lfs');
  const inLfs = (files: Files) => {
    const repo = createRepository();
    repo.git('lfs', 'install', '--local', '--skip-repo');
    repo.commit({ ...ATTRIBUTES, ...files });
    return repo;
  };
  const repo = inLfs({ ...PICTURE, [CONFIG]: 'submodules: true', 'a.png': PNG });
  const inner = inLfs({ 'run.log': LOG });
  repo.git('clone', '-q', inner.root, 'lib');
  repo.write({ [objectPath(LOG, 'lib/.git/lfs')]: inner.read(objectPath(LOG)) }).commit();
  repo.write({ 'a.png': 'changed since' });

  const made = await release(repo);
  expect(made.findings).toEqual([]);
  expect(untar(assetOf(made, '.tar.gz'))).toMatchObject({
    'a.png': PNG.toString('latin1'),
    'lib/run.log': 'lamp on\n',
  });
  expect(assetOf(made, 'm.html').toString()).toContain(PNG.toString('base64'));
});

test.for([
  ['absent', {}, 'git lfs pull'],
  ['damaged', { [objectPath(PNG)]: Buffer.alloc(PNG.length) }, 'does not match its hash'],
] as const)('content that is %s is named, and only its pointer ships', async ([, objects, reason]) => {
  const made = await release(withPointers({}).write(objects));
  expect(brief(made)).toEqual(['a.png:1 warning release-content']);
  expect(made.findings[0]!.message).toContain(reason);
  expect(untar(assetOf(made, '.tar.gz'))['a.png']).toBe(createLfsPointer(PNG).toString());
});

test('a pointer is never shown as text, and the cache notices when the content arrives', async () => {
  const cache = diskCache(temporaryFolder());
  const repo = withPointers({ 'm.adoc': quoting('run.log'), 'run.log': createLfsPointer(LOG) });
  const message = expect.stringContaining('git lfs pull');
  expect((await checkOf(repo, { cache })).findings).toMatchObject([
    { path: 'run.log', severity: 'notice', message },
  ]);
  expect((await release(repo)).refused).toBe(true);
  repo.git('config', 'lfs.storage', 'shared');
  repo.write({ [objectPath(LOG, '.git/shared')]: LOG });
  expect(await textOf(repo, 'm.adoc', { cache })).toEqual(['lamp on']);
});

test('an image without its content passes a check, and is named where a page must carry it', async () => {
  const repo = withPointers(PICTURE);
  expect((await checkOf(repo)).findings.filter(({ severity }) => severity !== 'notice')).toEqual([]);
  const built = await buildOf(repo, { standalone: true });
  expect(built.findings).toMatchObject([{ path: 'a.png', rule: 'lfs-pointer', severity: 'error' }]);
  expect(built.bytes['m.html']!.toString()).not.toContain(createLfsPointer(PNG).toString('base64'));
});

test('a source that is handed in is asked for what the clone lacks, and its answer is checked', async () => {
  const repo = withPointers({ 'run.log': createLfsPointer(LOG) });
  repo.write({ 'download/a.png': PNG, 'download/run.log': 'lamp ON\n' }).git('tag', 'v1.0');
  const repository = withContentSource(await openRepository(repo.root), {
    ...LOCAL_CONTENT,
    findLfsObject: async (_repository, _pointer, path) => ({ file: repo.path(`download/${path}`) }),
  });
  const snapshot = await openCommit(repository, 'v1.0');
  expect(await listLfsFiles(snapshot)).toMatchObject([
    { path: 'a.png', size: PNG.length },
    { path: 'run.log' },
  ]);
  const made = await planRelease(await openProject(snapshot, await loadConfig(snapshot)), { tag: 'v1.0' });
  expect(brief(made)).toEqual(['run.log:1 warning release-content']);
  expect(untar(assetOf(made, '.tar.gz'))['a.png']).toBe(PNG.toString('latin1'));
});
