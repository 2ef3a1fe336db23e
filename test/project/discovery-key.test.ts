import { expect, test } from 'vitest';
import { check } from '../../src/check/check.js';
import { openWorkspace } from '../../src/project/workspace.js';
import { createRepository, type Files, type TestRepository } from '../support/repository.js';

const FILES = {
  'book.adoc': '= Book\n\ninclude::one.adoc[]\n',
  'one.adoc': '= One\n\nText.\n',
  'two.adoc': '= Two\n\nText.\n',
  'notes.txt': 'Notes.\n',
  Makefile: 'all:\n\tasciidoctor book.adoc\n',
};

async function open(repository: TestRepository, ref: string, cache = true) {
  const workspace = await openWorkspace({ cache }, repository.root);
  return workspace.project(await workspace.snapshot({ ref }));
}

test.each<[string, Files, boolean]>([
  ['prose', { 'one.adoc': '= One\n\nOther text.\n' }, true],
  ['a text file', { 'notes.txt': 'More notes.\n' }, true],
  ['an include', { 'book.adoc': '= Book\n\ninclude::two.adoc[]\n' }, false],
  ['a title', { 'two.adoc': 'Text.\n' }, false],
  ['a new file', { 'three.adoc': '= Three\n' }, false],
  ['a deleted file', { 'two.adoc': null }, false],
  ['a build file', { Makefile: 'all:\n\tasciidoctor -a idprefix=x book.adoc\n' }, false],
])(
  'after a change to %s, the documents are those that a fresh search finds',
  async (_, edits, isInherited) => {
    const repository = createRepository(FILES);
    repository.commit(edits);
    const [head, base] = [await open(repository, 'HEAD'), await open(repository, 'HEAD~')];
    await head.inheritDiscovery(base);
    expect(head.discoveryKey() === base.discoveryKey()).toBe(isInherited);

    const fresh = await (await open(repository, 'HEAD', false)).discover();
    expect(await head.discover()).toEqual(fresh);
    const later = await open(repository, 'HEAD');
    expect(later.discoveryKey()).toBe(head.discoveryKey());
    expect(await later.discover()).toEqual(fresh);
  },
);

test('the hook does not blame a document for a fault that another one already met in a shared file', async () => {
  const repository = createRepository({
    ...FILES,
    'one.adoc': '== One\n\n<<nowhere>>\n\nxref:gone.adoc[]\n',
  });
  repository.commit({ 'two.adoc': '= Two\n\ninclude::one.adoc[]\n' });
  const [head, base] = [await open(repository, 'HEAD'), await open(repository, 'HEAD~')];
  expect((await check(head)).findings).toHaveLength(2);
  expect((await check(head, { base, changedOnly: true })).findings).toEqual([]);
});

test('the hook checks an unchanged file whose use has changed, and blames only what is new in it', async () => {
  const repository = createRepository({
    '.editorconfig': '[*]\ntrim_trailing_whitespace = true\n',
    'book.adoc': '= Book\n\ninclude::a.c[tag=one]\n\ninclude::a.c[tag=two]\n',
    'a.c': '// tag::one[]\n1\n// end::one[]\n// tag::two[]\n2\n// end::two[]\n',
    'b.c': 'old fault \n',
  });
  repository.commit({ 'book.adoc': '= Book\n\ninclude::a.c[tag=one]\n\ninclude::b.c[]\n' });
  const [head, base] = [await open(repository, 'HEAD'), await open(repository, 'HEAD~')];
  const { findings } = await check(head, { base, changedOnly: true });
  expect(findings).toMatchObject([{ path: 'a.c', rule: 'tag-unused' }]);
  expect(findings).toEqual((await check(head, { base })).findings);
});
