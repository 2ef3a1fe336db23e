import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shareSteps } from '../../src/project/parallel.js';
import { openWorkspace } from '../../src/project/workspace.js';
import { createRepository, GALLEY, TestRepository, temporaryFolder } from '../support/repository.js';

/** Enough pages for a second thread. Every fifth has a dead reference, and every seventh a missing include. */
const PAGES = Object.fromEntries(
  Array.from({ length: 45 }, (_, n) => [
    `page-${n}.adoc`,
    `= Page ${n}\n\n== Déjà vu\n\n${'Some *text*.\n\n'.repeat(40)}${n % 5 ? '' : '<<nowhere>>\n\n'}include::${n % 7 ? 'code' : 'gone'}.c[]\n`,
  ]),
);
const FILES = { ...PAGES, 'code.c': 'int x;\n' };

function readFolder(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return paths
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => [path, readFileSync(join(folder, path), 'latin1')]);
}

test('a check and a build give the same with one thread and with three', () => {
  const repository = createRepository(FILES);
  const [alone, shared] = ['1', '3'].map((GALLEY_THREADS) => {
    const out = temporaryFolder();
    const env = { GALLEY_THREADS };
    const build = repository.run(['build', '--no-cache', '--out', out], { env });
    return {
      check: repository.run(['check', '--no-cache', '--format', 'json'], { env }),
      build: { ...build, stdout: build.stdout.replaceAll(out, '') },
      files: readFolder(out),
    };
  });
  expect(alone!.files.length).toBeGreaterThanOrEqual(38);
  expect(alone!.check.stdout).toContain('xref-unresolved');
  expect(shared).toEqual(alone);
});

/** Offers two pages to a thread that runs `entry`. */
async function shareTwoPages(entry: string) {
  const repository = createRepository(FILES);
  const workspace = await openWorkspace({ cache: true }, repository.root);
  const project = await workspace.project(await workspace.snapshot());
  const steps = (await project.documents()).slice(0, 2).map((manual) => ({ manual, format: 'html' }));
  const { config, settings, snapshot } = project;
  const address = { folder: repository.root, kind: snapshot.kind, commit: snapshot.commit, config, settings };
  // Reading the program's file has it built.
  readFileSync(GALLEY);
  const countEntries = () => readdirSync(repository.path('.git/galley/cache')).length;
  const before = countEntries();
  const take = shareSteps(entry, { ...address, hasCache: true }, steps, 1);
  return { project, step: steps[1]!, take, hasStarted: () => countEntries() > before };
}

test("another thread's result is the main thread's, with its Buffers", async () => {
  const { project, step, take, hasStarted } = await shareTwoPages(GALLEY);
  await expect.poll(hasStarted, { timeout: 60_000 }).toBe(true);
  const result: any = await take(step);
  expect(Buffer.isBuffer(result.value.files[0].bytes)).toBe(true);
  expect(result).toEqual(await project.runStep(step));
});

test('a step whose thread has failed is left to the main thread', async () => {
  const folder = new TestRepository(temporaryFolder()).write({
    'fail.cjs': `const { owners, thread } = require('node:worker_threads').workerData;
      Atomics.store(owners, 1, thread);
      require('node:fs').writeFileSync(__dirname + '/taken', '');
      setTimeout(() => { throw new Error('Failed'); }, 200);`,
  });
  const { step, take } = await shareTwoPages(folder.path('fail.cjs'));
  await expect.poll(() => readdirSync(folder.root), { timeout: 60_000 }).toContain('taken');
  expect(await take(step)).toBeUndefined();
});
