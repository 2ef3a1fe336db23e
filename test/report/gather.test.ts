import { expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { gatherReport } from '../../src/report/gather.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { hasNews } from '../../src/report/report.js';
import { bytes, CONFIG, createRepository, type Files } from '../support/repository.js';

async function reportOn(before: Files, after: Files) {
  const folder = createRepository(before);
  folder.commit(after);
  const repository = await openRepository(folder.root);
  const head = await openCommit(repository, 'HEAD');
  const config = await loadConfig(head);
  return gatherReport(
    await openProject(head, config),
    await openProject(await openCommit(repository, 'HEAD^'), config),
  );
}

test('an edit to a quoted ISO-8859-1 source, as plain data', async () => {
  const report = await reportOn(
    { 'book.adoc': '= Book\n\n== Menu\n\n----\ninclude::menu.i[]\n----\n', 'menu.i': bytes('Un caf\xE9\n') },
    { 'menu.i': bytes('Un th\xE9\n') },
  );
  expect(report.changes).toMatchObject([{ section: 'Menu', causes: ['menu.i'] }]);
  expect(report.changes[0]!.diff.lines.slice(-2)).toEqual(['- Un café', '+ Un thé']);
  expect(report.sources).toMatchObject([
    { path: 'menu.i', encoding: 'iso-8859-1', diff: { lines: ['@@ line 1 @@', '- Un café', '+ Un thé'] } },
  ]);
  expect(structuredClone(report)).toEqual(JSON.parse(JSON.stringify(report)));
});

test("a finding's line is read in the file's own encoding", async () => {
  const report = await reportOn(
    { [CONFIG]: 'encodings: { "*.adoc": koi8-r }\n' },
    { 'book.adoc': bytes('= Book\r\n\r\n\xC4\xC1 <<nope>>\r\n') },
  );
  expect(report.findings).toMatchObject([
    { rule: 'xref-unresolved', excerpt: { text: 'да <<nope>>', caret: 3 } },
  ]);
});

test('a readable diff follows a rename, and names a conversion', async () => {
  const text = 'un\ndeux\ntrois\ncaf\xE9\n';
  const { sources } = await reportOn(
    { 'old.i': bytes(text), 'converted.i': bytes('th\xE9\n') },
    { 'old.i': null, 'new.i': bytes(`${text}x\n`), 'converted.i': 'thé\n' },
  );
  expect(sources).toMatchObject([
    { path: 'converted.i', encoding: 'utf-8', convertedFrom: 'iso-8859-1', diff: { lines: [] } },
    { path: 'new.i', diff: { added: 1, removed: 0 } },
  ]);
});

test('files that GitHub shows well, or cannot show, are no news', async () => {
  const files = (word: string) => ({
    '.gitattributes': 'recoded.i working-tree-encoding=ISO-8859-1\n',
    'recoded.i': bytes(`${word}\xE9\n`),
    'utf8.i': `${word}é\n`,
    'picture.png': bytes(`\x89PNG\0${word}`),
  });
  const before = { ...files('caf'), 'a.i': bytes('\xE9\n') };
  expect(hasNews(await reportOn(before, { ...files('th'), 'a.i': null, 'moved.i': bytes('\xE9\n') }))).toBe(
    false,
  );
});

test('files enter and leave the archive under their names in it', async () => {
  const config = 'release: { contents: [{ from: lib, to: library }] }\n';
  const report = await reportOn(
    { [CONFIG]: config, 'lib/old.i': 'a\n' },
    { [CONFIG]: `# Edited\n${config}`, 'lib/old.i': null, 'lib/new.i': 'b\n', 'notes.txt': 'c\n' },
  );
  expect(report).toMatchObject({
    archive: { added: ['library/new.i'], removed: ['library/old.i'] },
    configChanged: true,
  });
});

test('a copy that is not committed gets no dead link', async () => {
  const report = await reportOn(
    { [CONFIG]: 'mirrors: [{ from: lib, to: utf8, commit: true }]\n' },
    { 'lib/a.i': 'a\n' },
  );
  const comment = renderMarkdown(report, { repositoryUrl: 'https://example.com/o/r', commit: 'abc' });
  expect(comment).toContain('`utf8/a.i` This copy');
  expect(comment).not.toContain('https:');
});
