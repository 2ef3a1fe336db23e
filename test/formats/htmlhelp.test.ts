import { spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { helpLanguage } from '../../src/formats/htmlhelp/code-pages.js';
import { decodeAs } from '../../src/text/encodings.js';
import { needProgram } from '../support/programs.js';
import { build, fixtureManual } from './build.js';

const parameters = (sitemap: Buffer) =>
  Array.from(
    sitemap.toString('latin1').matchAll(/<\/?UL>|name="([^"]*)" value="([^"]*)"/g),
    ([tag, name, value]) => (name ? `${name}=${value}` : tag),
  );

test('writes the project, the contents and the index beside a folder of pages', async () => {
  const source =
    '= Kiln & "Co"\n:sectnums:\n\n== Clay\n\n((Slip)) (((Glaze,tin)))\n\n=== Water\n\n((Slip)) ((Mud >> Slip))\n';
  const { files, text } = await build('htmlhelp', source);
  expect(Object.keys(files).slice(0, 5)).toEqual([
    'docs/m.hhp',
    'docs/m.hhc',
    'docs/m.hhk',
    'docs/m.htmlhelp/index.html',
    'docs/m.htmlhelp/clay.html',
  ]);
  expect(text).toContain(
    'Language=0x409 English\r\nTitle=Kiln & "Co"\r\n\r\n[FILES]\r\nm.htmlhelp/index.html\r\nm.htmlhelp/clay.html\r\n',
  );
  expect(parameters(files['docs/m.hhc']).join(' ')).toBe(
    '<UL> Name=Kiln &amp; &quot;Co&quot; Local=m.htmlhelp/index.html Name=1. Clay Local=m.htmlhelp/clay.html ' +
      '<UL> Name=1.1. Water Local=m.htmlhelp/clay.html#_water </UL> </UL>',
  );
  expect(
    parameters(files['docs/m.hhk']).join(' ').replaceAll('Local=m.htmlhelp/clay.html#_indexterm_', ''),
  ).toBe(
    '<UL> Name=Glaze See Also=Glaze <UL> Name=tin Name=1. Clay 2 </UL> Name=Mud See Also=Slip Name=Slip Name=1. Clay 1 Name=1.1. Water 3 </UL>',
  );
  expect(String(files['docs/m.htmlhelp/clay.html'])).not.toMatch(/<script|https:/);
});

test.for([
  ['de', 'windows-1252', '0x407', 'Größe'],
  ['cs', 'windows-1250', '0x405', 'Příště'],
  ['ru', 'windows-1251', '0x419', 'Глина'],
  ['ja', 'shift_jis', '0x411', '表示'],
  ['zh-CN', 'gbk', '0x804', '加油'],
  ['zh-TW', 'big5', '0x404', '點燈'],
])('a manual in %s is in %s', async ([lang, charset, id, word]) => {
  const { files, findings } = await build('htmlhelp', `= ${word}\n:lang: ${lang}\n\n((${word})) 𝄞\n`);
  const read = (name: string) => decodeAs(files[`docs/m.${name}`], charset);
  expect(read('hhp')).toMatch(new RegExp(`Language=${id} \\w+\r\nTitle=${word}\r\n`));
  for (const name of ['hhc', 'hhk']) expect(read(name)).toContain(`value="${word}"`);
  expect(read('htmlhelp/index.html')).toContain(`charset=${charset}"`);
  expect(read('htmlhelp/index.html')).toContain(`${word} &#119070;`);
  expect(findings).toEqual([]);
});

test('reports a title that the code page lacks', async () => {
  const { text, findings } = await build('htmlhelp', '= Čaj 茶\n\nText.\n');
  expect(text).toContain('Title=Caj ?\r\n');
  expect(findings).toEqual(['1 warning format-unsupported']);
  expect(helpLanguage('hi')).toEqual(helpLanguage('en'));
});

test.for(['every-element', 'awkward'])(
  'chmcmd compiles %s.adoc, with every file in it',
  async (name, context) => {
    const { path, files } = await build('htmlhelp', fixtureManual(name));
    const options = { cwd: dirname(path), encoding: 'utf8' } as const;
    const { stdout, status } = spawnSync(
      needProgram(context, 'chmcmd'),
      ['--no-html-scan', 'm.hhp'],
      options,
    );
    expect(stdout).not.toMatch(/Error|Warning/);
    expect(status).toBe(0);
    const listing = spawnSync(needProgram(context, 'chmls'), ['list', 'm.chm'], options).stdout;
    expect(
      Object.keys(files)
        .slice(1)
        .filter((file) => !listing.includes(file.slice('docs'.length))),
    ).toEqual([]);
  },
);
