import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { build, unzipped } from '../formats/build.js';
import { buildPdf } from '../formats/pdf/build.js';
import { needProgram } from '../support/programs.js';
import { diagramsIn, EVERY_FIGURE } from './support.js';

const [DIAGRAMS, FORMULAS] = [6, 12];

test.for(['html', 'xhtml', 'chunked', 'slides'] as const)(
  '%s shows every figure',
  { tags: ['slow'] },
  async (format) => {
    const { files, findings } = await build(format, EVERY_FIGURE);
    const pages = Object.keys(files)
      .flatMap((path) => (/html$/.test(path) ? String(files[path]) : []))
      .join('');
    expect(findings).toEqual([]);
    expect(new Set(diagramsIn(pages)).size).toBe(DIAGRAMS);
    expect(new Set(pages.match(/role="img" aria-label="[^"]*"/g)).size).toBeGreaterThanOrEqual(FORMULAS);
    expect(pages).not.toMatch(/<script[^>]* src="(?:https?:)?\/\//);
  },
);

test('DocBook has an image for every figure, and keeps the source of a formula', {
  tags: ['slow'],
}, async () => {
  const { text } = await build('docbook', EVERY_FIGURE);
  expect(diagramsIn(text)).toHaveLength(DIAGRAMS + FORMULAS);
  expect(text).toContain('<textobject><phrase>a &lt; b</phrase></textobject>');
});

test.for(['text', 'manpage'] as const)('%s keeps the source', { tags: ['slow'] }, async (format) => {
  const { text } = await build(format, EVERY_FIGURE);
  expect(text).toContain('open the gate');
  expect(text).toContain('sqrt(x_i)');
  expect(text).toMatch(/\[\[1,2\],\[3,4\]\]\n/);
  expect(text).not.toMatch(/base64|<svg/);
});

test('a PDF has the words of its diagrams, and formulas in place of their source', {
  tags: ['slow'],
}, async (context) => {
  const pdf = await buildPdf(context, EVERY_FIGURE);
  const text = pdf.pages().join(' ');
  expect(pdf.findings).toEqual([]);
  for (const words of ['outer basin', 'High tide?', 'open the gate', 'bell', 'berth', 'Lock'])
    expect(text).toContain(words);
  expect(text).not.toMatch(/\\|sqrt|digraph/);
  expect(pdf.descriptions()).toEqual(expect.arrayContaining(['a < b', 'Ships wait for the tide']));
  expect(pdf.fonts()?.join()).toContain('Arimo');
});

test("an EPUB with every kind of figure, and with Graphviz's own SVG, passes epubcheck", async (context) => {
  const check = ['-XX:TieredStopAtLevel=1', '-jar', needProgram(context, 'epubcheck')];
  const { path, files, findings } = await build('epub', {
    'docs/m.adoc': `${EVERY_FIGURE}\nimage::dot.svg[]\n`,
    'docs/dot.svg': `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN"
 "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd" [ <!ENTITY ink "black"> ]>
<svg width="62pt" height="44pt" xmlns="http://www.w3.org/2000/svg"><g><ellipse stroke="&ink;" rx="27" ry="18"/></g></svg>`,
  });
  const names = Object.keys(unzipped(files['docs/m.epub']));
  expect(findings).toEqual([]);
  expect(names.filter((name) => name.startsWith('EPUB/diagrams/'))).toHaveLength(DIAGRAMS);
  expect(names).toContain('EPUB/diagrams/way-in.svg');
  const { stdout, stderr } = spawnSync(needProgram(context, 'java'), [...check, path], { encoding: 'utf8' });
  expect(stdout + stderr).toContain('0 fatals / 0 errors / 0 warnings');
});
