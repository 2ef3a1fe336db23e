import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as asciidoctor from '@asciidoctor/core';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/repository.js';

// This file imports nothing of Galley's and runs in a process of its own, so Asciidoctor is as it was published. Each test names the file in
// src/asciidoc/internals that depends on it. One that fails after an upgrade says what to rename or to delete.

const load = (text: string, options = {}): Promise<any> =>
  asciidoctor.load(text, { safe: 'secure', ...options });
const sourceOf = (file: string) => readFileSync(`node_modules/@asciidoctor/core/src/${file}`, 'utf8');

describe('the private members are still there', () => {
  test('nodes.ts and counters.ts', async () => {
    const document = await load('.A *title*\nText.\n\n* item\n\n|===\n|{set:cellbgcolor:red}cell\n|===\n');
    const [paragraph, list, table] = document.blocks;
    await document.convert();
    expect(paragraph.rawTitle).toBe('A *title*');
    expect(await paragraph.applySubs('*a*', paragraph.resolveSubs('quotes', 'block'))).toBe(
      '<strong>a</strong>',
    );
    expect(await paragraph.restorePassthroughs(paragraph.extractPassthroughs('pass:[<b>]'))).toBe('<b>');
    expect(paragraph).toMatchObject({ contentModel: 'simple', passthroughs: expect.any(Array) });
    expect(list.blocks[0]._text).toBe('item');
    expect(list.blocks[0].precomputeText).toBeTypeOf('function');
    expect(table.rows.body[0][0]).toMatchObject({
      _cellbgcolor: 'red',
      _subs: expect.any(Array),
      colspan: null,
    });
    expect(table.rows.body[0][0].source()).toContain('cell');
    expect(document).toHaveProperty('syntaxHighlighter');
  });

  test('document.ts', async () => {
    const document = await load('= T\n:glaze: x\n');
    expect(document._attributesModified.has('glaze')).toBe(true);
    for (const member of [document.finalizeHeader, document.readAsset, document.converter.convert])
      expect(member).toBeTypeOf('function');
  });

  test('source-map-reader.ts', async () => {
    const { reader } = await load('a\nb\n', { parse: false });
    expect(reader).toMatchObject({ _lines: ['b', 'a'], _lookAhead: 0, _unescapeNextLine: false });
    expect(reader._document.attributes).toBeDefined();
  });
});

describe('the patches are still needed', () => {
  test('document.ts: readAsset reads the disk in secure mode', async () => {
    const file = join(temporaryFolder(), 'asset.txt');
    writeFileSync(file, 'on disk');
    expect(await (await load('')).readAsset(file)).toBe('on disk');
  });

  test('document.ts: `lang` does not translate captions', async () => {
    expect((await load('= T\n:lang: de\n')).getAttribute('note-caption')).toBe('Note');
  });

  test('counters.ts: counters do not count in reading order', async () => {
    const html = await (await load('p{counter:n}\n\n* i{counter:n}\n\np{counter:n}\n')).convert();
    expect(html.match(/\b[pi]\d/g)).not.toEqual(['p1', 'i2', 'p3']);
  });

  test('source-map-reader.ts: the source map drifts after a conditional in a list', async () => {
    const text = '* a\n+\nifdef::x[]\nb\nendif::[]\n----\nc\n----\n';
    const [listing] = (await load(text, { sourcemap: true })).findBy({ context: 'listing' });
    expect(listing.sourceLocation.lineno).not.toBe(6);
  });

  test('ruby-parity.ts: an indented first row shifts the cells', async () => {
    const [table] = (await load('[cols=2]\n|===\n  |a |b\n  |c |d\n|===\n')).blocks;
    expect(table.rows.body[0].map((cell) => cell.source())).not.toEqual(['a', 'b']);
  });

  test("ruby-parity.ts: a list item's reader logs to the console", () => {
    expect((new asciidoctor.Reader(['a']) as any).logger).toBe(console);
  });

  test('chapter-xrefs.ts: a reference to an included file links to the top of the page', async () => {
    const document = await load('xref:flour.adoc[]');
    document.catalog.includes.flour = true;
    expect(await document.convert()).toContain('href="#"');
  });

  test('performance-patches.ts: a repeated title is numbered by counting up from the start', async () => {
    let lookups = 0;
    const isTaken = (_: object, id: string | symbol) => ++lookups < 100 && typeof id === 'string';
    const refs = new Proxy({}, { has: isTaken, get: isTaken });
    asciidoctor.Section.generateId('A', { attributes: {}, catalog: { refs } } as any);
    expect(lookups).toBeGreaterThanOrEqual(100);
  });

  test('performance-patches.ts: no extension sees a text before its inline markup is read', () => {
    expect(
      sourceOf('substitutors.js')
        .match(/extensions\??\.\w+/gi)
        ?.join(),
    ).not.toMatch(/substitut|quote/i);
  });
});
