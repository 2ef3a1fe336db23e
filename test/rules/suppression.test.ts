import { expect, test } from 'vitest';
import { planBuild } from '../../src/build/plan-build.js';
import { gatherReport } from '../../src/report/gather.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { baseOf, projectOf } from '../support/engine.js';
import { expectFindings, memoryProject } from '../support/memory.js';
import { createRepository } from '../support/repository.js';

test('a comment suppresses the next line, or a range', () =>
  expectFindings({
    'm.adoc': `= M

// galley-disable-next-line xref-unresolved
<<a>>
<<b>> «error xref-unresolved»

// galley-disable-next-line image-missing
<<c>> «error xref-unresolved»

// galley-disable
<<d>> {e}
// galley-enable xref-unresolved
<<f>> {g} «error xref-unresolved»
`,
  }));

test('a comment above a block reaches its first line', () =>
  expectFindings({
    'm.adoc': '= M\n\n// galley-disable-next-line include-missing\n[source]\n----\ninclude::gone.c[]\n----\n',
  }));

test('the words count only in a comment', () =>
  expectFindings({ 'm.adoc': '= M\n\nWrite galley-disable to be quiet.\n<<a>> «error xref-unresolved»\n' }));

test("a source file takes them in its own comments, and editorconfig-checker's too", () =>
  expectFindings({
    '.editorconfig': '[*]\nindent_style = space\n',
    'a.c': `/* galley-disable-next-line indent-style */
\ta();
\tb(); // editorconfig-checker-disable-line
\tc(); «error indent-style»
`,
  }));

test('no comment lets an incomplete manual be built as if it were whole', async () => {
  const project = await memoryProject({ 'm.adoc': '= M\n\n// galley-disable\ninclude::gone.adoc[]\n' });
  const { findings, files } = await planBuild(project, {});
  expect(findings).toMatchObject([{ rule: 'include-missing', severity: 'error' }]);
  expect(files).toMatchObject([{ isIncomplete: true }]);
});

test('the comment lists those that a pull request adds', async () => {
  const old = '= M\n\n// galley-disable-next-line\n<<a>>\n';
  const repository = createRepository({ 'm.adoc': old }).write({
    'm.adoc': `${old}\n// galley-disable-next-line xref-unresolved\n<<b>>\n`,
  });
  const project = await projectOf(repository);
  const report = await gatherReport(project, await baseOf(project, 'HEAD'));
  expect(report.suppressions).toEqual([{ path: 'm.adoc', line: 6, rules: ['xref-unresolved'] }]);
  expect(renderMarkdown(report, {})).toContain('m.adoc:6');
});
