import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { planBuild } from '../../src/build/plan-build.js';
import { type Cache, diskCache, NO_CACHE } from '../../src/cache/cache.js';
import { check } from '../../src/check/check.js';
import { openRepository } from '../../src/git/repository.js';
import type { Snapshot } from '../../src/git/snapshot.js';
import { openBase } from '../../src/git/stored.js';
import { openWorkTree } from '../../src/git/work-tree.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { buildOf, checkOf } from '../support/engine.js';
import { bytes, CONFIG, createRepository, temporaryFolder } from '../support/repository.js';

const MIRROR = 'mirrors: [{ from: lib, to: utf8 }]\n';

/** For each file, the versions that an edit may give it. Each bears on the results in its own way. */
const VERSIONS: Record<string, (string | Buffer | null)[]> = {
  'm.adoc': [
    '= M\n:docinfo: shared\n\ninclude::ch.adoc[]\n\n----\ninclude::utf8/a.i[tag=a]\n----\n',
    '= M\n\n<<n.adoc#x>> {name}\n\nimage::p.png[]\n\ninclude::gen.log[]\n\ninclude::lib/a.i[lines=2]\n',
  ],
  'n.adoc': ['= N\n\n[[x]]\n== X\n', '= N\n\ninclude::ch.adoc[opts=optional]\n', null],
  'ch.adoc': ['== One\n\n<<Two>>\n', '== One\n\n== Two\n', '= Own title\n', null],
  'lib/a.i': [bytes('-- tag::a[]\n\xE9 \n-- end::a[]\n'), 'new\n-- tag::a[]\né\n-- end::a[]\n', null],
  'p.png': ['one', 'two', null],
  'docinfo.html': ['<meta name="a">', null],
  '.gitignore': ['*.log\n', null],
  '.gitattributes': ['*.i text eol=crlf\n', null],
  '.editorconfig': [
    '[*.i]\ncharset = latin1\ntrim_trailing_whitespace = true\nend_of_line = lf\n',
    '[*.i]\ncharset = utf-8\n',
    null,
  ],
  [CONFIG]: [
    MIRROR,
    `${MIRROR}attributes: { name: x }\nrules: { image-missing: off }\n`,
    `${MIRROR}encodings: { "**/*.i": koi8-r }\n`,
    'manuals: [{ source: m.adoc, to: out, commit: true }]\n',
  ],
};

const edit = fc.constantFrom(
  ...Object.entries(VERSIONS).flatMap(([path, versions]) => versions.map((content) => ({ path, content }))),
);

/** Each result comes from a project of its own, so that only the cache is shared. */
async function resultsOf({ head, base }: { head: Snapshot; base: Snapshot }, cache: Cache) {
  const open = async (snapshot: Snapshot) =>
    openProject(snapshot, await loadConfig(head, { cache }), { cache });
  const full = await check(await open(head), { base: await open(base) });
  const quick = await check(await open(head), { base: await open(base), changedOnly: true });
  expect(quick.findings).toEqual(full.findings);
  return { ...full, build: await planBuild(await open(head)) };
}

test('after any sequence of edits, cached and uncached results are the same', {
  tags: ['slow'],
}, async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(edit, fc.boolean()), { minLength: 8, maxLength: 8 }),
      async (steps) => {
        // Enough files for their results to be kept in a table.
        const filler = Array.from({ length: 20 }, (_, index) => [`notes/${index}.i`, `${index} \n`]);
        const repository = createRepository(
          Object.fromEntries([
            ...filler,
            ...Object.entries(VERSIONS).map(([path, [first]]) => [path, first]),
          ]),
        );
        const cache = diskCache(temporaryFolder());
        const git = await openRepository(repository.root);
        const open = async () => {
          const head = await openWorkTree(git);
          return { head, base: await openBase(head) };
        };
        await resultsOf(await open(), cache);
        for (const [{ path, content }, isCommitted] of steps) {
          if (content !== null || repository.has(path)) repository.write({ [path]: content });
          const change = await open();
          expect(await resultsOf(change, cache)).toEqual(await resultsOf(change, NO_CACHE));
          if (isCommitted) repository.commit();
        }
      },
    ),
    { numRuns: 6 },
  );
});

test('an unchanged manual is not rendered again', async () => {
  const repository = createRepository({ 'm.adoc': '= M\n', 'n.adoc': '= N\n' });
  const disk = diskCache(temporaryFolder());
  const stored: unknown[] = [];
  const cache = {
    get: disk.get,
    put(key: string, value: any) {
      stored.push(...(value.sources ?? []));
      disk.put(key, value);
    },
  };
  await buildOf(repository, { cache });
  await buildOf(repository.write({ 'n.adoc': '= Edited\n', 'other.txt': '' }), { cache });
  expect(stored).toEqual(['m.adoc', 'n.adoc', 'n.adoc']);
});

test('a manual that ran out of time once is read again', async () => {
  const repository = createRepository({ 'm.adoc': '= M\n\ninclude::a.adoc[]\n', 'a.adoc': 'Text.\n' });
  const entries = new Map();
  const cache = { ...NO_CACHE, get: (key) => entries.get(key), put: (key, value) => entries.set(key, value) };
  let now = Date.now();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 200_000));
  const late = await checkOf(repository, { cache }).finally(() => clock.mockRestore());
  expect(late.findings).toMatchObject([{ rule: 'limit-exceeded' }]);
  expect((await checkOf(repository, { cache })).findings).toEqual([]);
});
