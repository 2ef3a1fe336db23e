import { readdirSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { createRepository, TestRepository, temporaryFolder } from '../support/repository.js';
import { FILES, wrappedGit } from './support.js';

test('for a file that no manual reads, the hook loads no parser and starts at most four git processes', (context) => {
  const chapters = Array.from({ length: 50 }, (_, index) => [`${index}.adoc`, `== Chapter ${index}\n`]);
  const book = `= Book\n\n${chapters.map(([name]) => `include::${name}[]\n`).join('\n')}`;
  const repository = createRepository({ ...FILES, ...Object.fromEntries(chapters), 'book.adoc': book });
  repository.galley('check');
  repository.write({ 'notes.txt': 'two\n' }).git('add', '-A');

  const coverage = new TestRepository(temporaryFolder());
  const PATH =
    wrappedGit(context, `echo "$1" >> '${repository.path('.git/calls')}'`) + delimiter + process.env.PATH;
  const result = repository.run(['hook', 'run'], { env: { PATH, NODE_V8_COVERAGE: coverage.root } });
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(repository.text('.git/calls').trim().split('\n').length).toBeLessThanOrEqual(4);

  const loaded = JSON.parse(coverage.text(readdirSync(coverage.root)[0]!))
    .result.filter(({ url }: any) => /\.c?js$/.test(url))
    .map(({ url }: any) => readFileSync(new URL(url, pathToFileURL('./')), 'utf8'))
    .join('');
  expect(loaded.includes('ls-files')).toBe(true);
  expect(['convert_paragraph', '$ZodType', 'YAMLParseError'].filter((name) => loaded.includes(name))).toEqual(
    [],
  );
});
