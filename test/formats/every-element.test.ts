import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, type TestContext, test, vi } from 'vitest';
import { FORMAT_NAMES } from '../../src/formats/index.js';
import { needProgram } from '../support/programs.js';
import { build, deadLinks, fixture, fixtureManual, PNG, SVG, unzipped, wordsIn } from './build.js';

// These are not text until a program has read them, so each has tests of its own.
const OURS = FORMAT_NAMES.filter((format) => !['pdf', 'dvi', 'ps'].includes(format));
const SCHEMA = '/usr/share/xml/docbook/schema/rng/5.0/docbook.rng';

function run(context: TestContext, program: string, ...args: string[]) {
  const path = needProgram(context, program);
  // Debian installs epubcheck as a bare jar, which not every kernel can start.
  const isJar = readFileSync(path).subarray(0, 2).toString() === 'PK';
  const [command, ...rest] = isJar
    ? [needProgram(context, 'java'), '-XX:TieredStopAtLevel=1', '-jar', path]
    : [path];
  const { status, stdout, stderr } = spawnSync(command, [...rest, ...args], { encoding: 'utf8' });
  return { status, output: (stdout + stderr).replace(/^\[warning\].*\n/gm, '') };
}

const isZip = (format: string) => format === 'epub' || format === 'odt';

/** The sources of the SVG images among some files, or within them. */
function picturesIn(files: Record<string, Buffer>): string {
  const sources = Object.entries(files).flatMap(([path, bytes]) => {
    if (path.endsWith('.svg')) return String(bytes);
    const embedded = String(bytes).matchAll(/data:image\/svg\+xml;base64,([\w+/=]+)/g);
    return Array.from(embedded, ([, data]) => Buffer.from(data, 'base64').toString());
  });
  return sources.join(' ');
}

describe.for(['every-element', 'awkward'])('%s.adoc', (name) => {
  const manual = fixtureManual(name);
  const words = String(fixture(`${name}.adoc`)).match(/\b[A-Z][A-Za-z]+Word\b/g)!;

  test.for(OURS)('loses no word in %s', async (format) => {
    const { files, text, findings } = await build(format, manual);
    const all = isZip(format) ? unzipped(files[`docs/m.${format}`]) : files;
    const pages = Object.keys(all).filter((path) => /\.x?(?:ht)?ml$/.test(path));
    const read = pages.map((path) => wordsIn(String(all[path]))).join(' ') || text;
    const shown = `${read} ${picturesIn(all)}`.toLowerCase();
    // LaTeX has a drawn diagram as a PDF, and sets a formula letter by letter.
    const drawn = format === 'tex' ? ['DiagramWord', 'AsciiMathWord', 'StemWord'] : [];
    // DocBook leaves the text of a reference to its processor, and keeps it in an attribute.
    const lost = words.filter(
      (word) =>
        !shown.includes(word.toLowerCase()) && !drawn.includes(word) && !text.includes(`xreflabel="${word}"`),
    );
    expect(words.length).toBeGreaterThan(40);
    expect(lost).toEqual([]);
    expect(shown).not.toMatch(/(?:comment|condition)hidden|galley:|data-(?:term|note)/);
    expect(findings.filter((one) => one.includes('error'))).toEqual([]);
  });

  test.for(['html', 'xhtml', 'chunked', 'slides', 'epub', 'htmlhelp'] as const)(
    'has no dead link in %s',
    async (format) => {
      const { files } = await build(format, manual);
      const beside = { 'docs/images/sky.png': PNG, 'docs/images/compass.svg': SVG };
      const dead = deadLinks(format === 'epub' ? unzipped(files['docs/m.epub']) : { ...beside, ...files });
      // The awkward manual links to two files that are not part of it.
      expect(
        dead.filter((address) => !/other\.x?html|notes\.txt/.test(address) || format === 'epub'),
      ).toEqual([]);
    },
  );

  test('passes epubcheck', async (context) => {
    const { path } = await build('epub', manual);
    const { status, output } = run(context, 'epubcheck', path);
    expect(output).toContain('0 fatals / 0 errors / 0 warnings');
    expect(status).toBe(0);
  });

  test('passes the DocBook 5 schema', async (context) => {
    const { path } = await build('docbook', manual);
    if (!existsSync(SCHEMA)) needProgram(context, 'docbook5-xml');
    expect(run(context, 'jing', SCHEMA, path)).toEqual({ status: 0, output: '' });
  });

  test('passes mandoc -Tlint', async (context) => {
    const { path } = await build('manpage', manual);
    expect(run(context, 'mandoc', '-Tlint', path)).toEqual({ status: 0, output: '' });
  });

  test('is well-formed as XHTML', async (context) => {
    const { path } = await build('xhtml', manual);
    expect(run(context, 'xmllint', '--noout', '--nonet', path)).toEqual({ status: 0, output: '' });
  });
});

test.for(OURS)('%s is the same at any time, in any zone and in any folder', async (format) => {
  const first = await build(format, fixtureManual('awkward'));
  vi.stubEnv('TZ', 'Pacific/Kiritimati');
  vi.setSystemTime('2041-06-01');
  const second = await build(format, fixtureManual('awkward')).finally(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
  });
  expect(Object.keys(second.files)).toEqual(Object.keys(first.files));
  for (const [path, bytes] of Object.entries(first.files))
    expect(second.files[path].equals(bytes)).toBe(true);
  expect(first.text).not.toMatch(/Asciidoctor(?:\.js)? \d|\/repository/);
});

test.for(OURS)('%s takes an empty manual, and one with neither title nor sections', async (format) => {
  expect((await build(format, '')).findings.filter((one) => one.includes('error'))).toEqual([]);
  const { files, text } = await build(format, 'Lonely words.\n');
  const all = isZip(format) ? unzipped(files[`docs/m.${format}`]) : files;
  const page = all['EPUB/index.xhtml'] ?? all['content.xml'] ?? all['docs/m.htmlhelp/index.html'];
  expect(String(page ?? text)).toContain('Lonely words.');
});
