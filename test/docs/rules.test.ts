import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { planBuild } from '../../src/build/plan-build.js';
import { withMessage } from '../../src/core/finding.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { reportOf } from '../../src/report/report.js';
import { renderSarif } from '../../src/report/sarif.js';
import { renderText } from '../../src/report/text.js';
import { RULES } from '../../src/rules/index.js';
import { release } from '../release/support.js';
import { checkInMemory, type MemoryFiles, memoryProject } from '../support/memory.js';
import { bytes, createRepository, type Files } from '../support/repository.js';

// After a change to a message, `npx vitest run test/docs/rules.test.ts --update` rewrites the page's results.

const PATH = 'docs/reference/rules.md';
const PAGE = readFileSync(PATH, 'utf8');
const EXAMPLE = /^```text\n(==> .*?)^```\n\n```console\n\$ galley (.*?)\n.*?^```$/gms;
const sectionOf = (id: string) => PAGE.split(/^## /m).find((text) => text.startsWith(`${id}\n`)) ?? '';

function readFiles(listing: string) {
  const [files, edits]: [MemoryFiles, MemoryFiles] = [{}, {}];
  for (const [, path, note, text] of listing.matchAll(
    /^==> (\S+)(?: \((.*?)\))? <==\n(.*?)\n?(?=^==> |(?![\s\S]))/gms,
  )) {
    const plain = (text!.endsWith('\n') || text === '' ? text! : `${text}\n`)
      .replaceAll('·', ' ')
      .replaceAll('→', '\t')
      .replaceAll('␍', '\r');
    const content = plain.includes('\\x')
      ? bytes(plain.replace(/\\x(..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))))
      : plain;
    if (note === 'after the change') edits[path!] = content;
    else if (note === 'a symlink') files[path!] = { symlink: plain.trim() };
    else files[path!] = note === 'no line end' ? plain.trimEnd() : content;
  }
  return { files, edits };
}

async function run(listing: string, command: string) {
  const { files, edits } = readFiles(listing);
  const [name, argument] = command.split(' ');
  if (name === 'release') return (await release(createRepository(files as Files), argument)).findings;
  if (name === 'build') return (await planBuild(await memoryProject(files))).findings.map(withMessage);
  return (await checkInMemory(files, argument === '--base' ? edits : undefined)).findings;
}

test('each rule has a heading, and its level and summary in the table', () => {
  const rows = Array.from(PAGE.matchAll(/^\| \[`([\w-]+)`\]\(#\1\) \| ([^|]+?) \|/gm), ([, id, level]) => [
    id,
    level,
  ]);
  const levels = RULES.map(({ id, level }) => [id, id === 'asciidoc' ? "Asciidoctor's own" : level]);
  expect(Object.fromEntries(rows)).toEqual(Object.fromEntries(levels));
  for (const [id, level] of levels) expect(sectionOf(id!), id).toContain(`Level: ${level}.`);
});

test('each example gives the findings that the page shows, and only those of its rule', {
  tags: ['slow'],
}, async () => {
  let page = PAGE;
  const reported = new Map<string, string[]>();
  for (const [whole, listing, command] of PAGE.matchAll(EXAMPLE)) {
    const findings = await run(listing!, command!);
    reported.set(whole, [...new Set(findings.map(({ rule }) => rule))]);
    const lines = findings.map(({ path, line, column, severity, message }) =>
      `${path}:${line}:${column}  ${severity}  ${message}`
        .replace(/(.{1,100})(?: (?! )|$)/g, '$1\n  ')
        .trimEnd(),
    );
    const output = lines.join('\n') || 'No problems.';
    page = page.replace(whole, () =>
      whole.replace(/(?<=^\$ galley .*\n)[\s\S]*(?=^```$)/m, () => `${output}\n`),
    );
  }
  await expect(page).toMatchFileSnapshot(`../../${PATH}`);
  for (const { id } of RULES)
    expect.soft(reported.get(sectionOf(id).match(EXAMPLE)?.[0] ?? ''), id).toEqual([id]);
});

test("a finding links to its rule's heading where the docs' address is known", async () => {
  const report = reportOf((await checkInMemory({ 'a.adoc': '= A\n\ninclude::b.adoc[]\n' })).findings);
  const renderAll = () => [
    renderText(report, { hyperlinks: true }),
    renderMarkdown(report, {}),
    renderSarif(report),
  ];
  vi.stubEnv('GALLEY_DOCS_URL', 'https://example.com/docs/');
  const url = 'https://example.com/docs/reference/rules.md#include-missing';
  const [text, comment, sarif] = renderAll();
  expect(text).toContain(`\x1b]8;;${url}\x1b\\include-missing\x1b]8;;\x1b\\`);
  expect(comment).toContain(`<sub>[include-missing](${url})</sub>`);
  expect(sarif).toContain(`"helpUri": "${url}"`);
  expect(renderText(report)).not.toContain(url);
  vi.stubEnv('GALLEY_DOCS_URL', '');
  expect(renderAll().join()).not.toContain('rules.md');
  vi.unstubAllEnvs();
});
