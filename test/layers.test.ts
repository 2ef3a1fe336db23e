import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const SOURCES = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts') && path.includes('/'));
const read = (path: string) => readFileSync(`src/${path}`, 'utf8');
const folderOf = (path: string) => path.split('/')[0]!;

/** The rows of the table in the page on architecture, from the top. */
const ROWS = Array.from(
  readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| ((?:`[a-z]+`(?:, )?)+) \|/gm),
  ([, cell]) => cell!.match(/[a-z]+/g)!,
);
const rowOf = (folder: string) => ROWS.findIndex((row) => row.includes(folder));

test('the page on architecture lists every folder', () => {
  expect([...new Set(SOURCES.map(folderOf))].filter((folder) => rowOf(folder) < 0)).toEqual([]);
});

test('a folder imports only from the rows below its own', () => {
  const upward = SOURCES.flatMap((path) =>
    Array.from(read(path).matchAll(/(?:from |import\()'(\.\.\/[^']*)'/g), ([, target]) =>
      posix.join(posix.dirname(path), target!),
    )
      .filter(
        (target) => folderOf(target) !== folderOf(path) && rowOf(folderOf(target)) <= rowOf(folderOf(path)),
      )
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test("only src/asciidoc/internals uses Asciidoctor's private members", () => {
  const PRIVATE =
    /\.(?:_[a-z]\w+|applySubs|resolveSubs|rawTitle|readAsset|finalizeHeader|restorePassthroughs|extractPassthroughs)\b/;
  const users = SOURCES.filter(
    (path) => read(path).includes('@asciidoctor/core') && PRIVATE.test(read(path)),
  );
  expect(users.filter((path) => !path.startsWith('asciidoc/internals/'))).toEqual([]);
});
