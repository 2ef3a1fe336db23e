import { findAll, removeElement, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { fileDiff, proseDiff } from '../../src/report/diff.js';
import { excerptOf } from '../../src/report/excerpt.js';
import { renderFailure, renderMarkdown } from '../../src/report/markdown.js';
import { hasNews, type Report, reportOf } from '../../src/report/report.js';
import { githubHtml } from '../support/markdown.js';
import { BROKEN_XREF, REPORT } from './sample.js';

const OPTIONS = {
  repositoryUrl: 'https://example.com/o/r',
  commit: 'abcdef0123',
  previews: [{ manual: 'manual/book.adoc', url: 'https://example.com/previews/1' }],
  base: 'origin/main',
};

/** A report with the text in every place that a repository can fill. */
function filledWith(text: string, copies = 1): Report {
  const many = <T>(item: T) => Array.from({ length: copies }, () => item);
  return {
    ...REPORT,
    findings: many({ ...BROKEN_XREF, path: text, message: text, excerpt: excerptOf(text, 1) }),
    changes: many({
      manual: text,
      section: text,
      id: text,
      kind: 'changed' as const,
      causes: [text],
      diff: proseDiff(text, `${text}\nmore`),
    }),
    sources: many({ path: text, encoding: 'iso-8859-1', diff: fileDiff('', text) }),
    archive: { added: many(text), removed: [text] },
  };
}

test('the whole comment', async () => {
  await expect(renderMarkdown(REPORT, { ...OPTIONS, fixButton: true })).toMatchFileSnapshot('comment.md');
});

test('with no button, it gives the command', () => {
  const comment = renderMarkdown(REPORT, { base: "origin/it's" });
  expect(comment).toContain("```sh\ngalley check --fix --base 'origin/it'\\''s'\n```");
  expect(comment).not.toContain('Apply fixes');
});

test('old findings alone are no news, and anything else is', () => {
  const quiet = { ...reportOf([]), compared: true, existing: 3 };
  expect(hasNews(quiet)).toBe(false);
  expect(renderMarkdown(quiet)).toMatch(/^### ✅ Galley: No new problems\n/);
  for (const key of ['findings', 'changes', 'sources', 'archive', 'configChanged'] as const)
    expect(hasNews({ ...quiet, [key]: REPORT[key] })).toBe(true);
});

test("a repository's text stays text everywhere", (context) => {
  const text =
    '@someone #1 </summary></details><img src=x> [a](b)\n```\n::error::x ##[error]\n\n# `Title <!--';
  const comment = renderMarkdown(filledWith(text, 12), OPTIONS) + renderFailure(text);
  const harmless = renderMarkdown(filledWith('a', 12), OPTIONS) + renderFailure('a');
  const [page, plainPage] = [comment, harmless].map((markdown) =>
    parseDocument(githubHtml(context, markdown)),
  );
  const structure = (root: any) =>
    findAll(({ name }) => name !== 'code', root.children).map(({ name }) => name);
  expect(structure(page)).toEqual(structure(plainPage));
  for (const code of findAll(({ name }) => name === 'code', page!.children)) removeElement(code);
  expect(textContent(page!)).not.toMatch(/@someone|#1/);
  expect(comment).not.toMatch(/^\s*::|##\[/m);
});

test.for([
  [60_000, 'é'.repeat(150), 500],
  [60_000, 'é'.repeat(40_000), 3],
  [5000, 'é\n'.repeat(60), 40],
  [1500, 'é', 200],
] as const)(
  'it fits %i bytes with whole blocks, and says what is missing',
  ([maxBytes, text, copies], context) => {
    const comment = renderMarkdown(filledWith(text, copies), { ...OPTIONS, maxBytes });
    expect(Buffer.byteLength(comment)).toBeLessThanOrEqual(maxBytes);
    expect(comment).toMatch(new RegExp(`^### ❌ Galley: ${copies} new errors\n`));
    expect(comment).toContain('Left out for length');
    const last = parseDocument(githubHtml(context, comment).trim()).children.at(-1)!;
    expect(textContent(last)).toMatch(/^Checked at abcdef0\./);
  },
);

test('a flood of notices crowds out neither an error nor the changes', () => {
  const notices = Array.from({ length: 5000 }, () => REPORT.findings[0]!);
  const comment = renderMarkdown({ ...REPORT, findings: [...notices, BROKEN_XREF] });
  expect(comment).toContain('Did you mean "EXITs"?');
  expect(comment).toContain('+ Un thé.');
  const shown = comment.match(/tag-unused/g)!.length;
  expect(comment).toContain(`Left out for length: ${5000 - shown} findings.`);
});

test('diffs are shortened before any section is left out', () => {
  const diff = proseDiff('', 'A line of a listing.\n'.repeat(200));
  const changes = Array.from({ length: 30 }, () => ({ ...REPORT.changes[0]!, diff }));
  const comment = renderMarkdown({ ...reportOf([]), changes });
  expect(comment.match(/@@ 140 more lines @@/g)).toHaveLength(30);
});

test('a long list of sections is folded as a whole', () => {
  const changes = Array.from({ length: 16 }, () => REPORT.changes[0]!);
  expect(renderMarkdown({ ...reportOf([]), changes })).toContain('<details><summary>16 sections</summary>');
});
