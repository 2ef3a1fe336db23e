import { symlinkSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { buildOf, checkFiles, checkOf, EVERY_SNAPSHOT, fixAll, quoting } from '../support/engine.js';
import { bytes, CONFIG, createRepository } from '../support/repository.js';

const declaring = (charset: string, content: string) =>
  createRepository({
    '.editorconfig': `[src/*]\ncharset = ${charset}\n`,
    'src/a.i': bytes(content),
    [CONFIG]: 'mirrors: [{ from: src, to: utf8 }]',
  });

describe('a declared encoding', () => {
  test.each([
    ['latin1', 'a\xB4b\n'],
    ['latin1', 'plain\n'],
    ['utf-8', 'plain\n'],
    ['utf-8-bom', '\xEF\xBB\xBFplain\n'],
    ['utf-8-bom', ''],
    ['latin1', '\xABCAF\xC9\xBB \xE0\xE9\xE8\n'],
    ['utf-16le', '\xFF\xFEa\x00\n\x00'],
    ['latin1', '\x89PNG\r\n\x1a\n\0\0\0\rIHDR'],
  ])('%s accepts %j', async (charset, content) => {
    expect((await checkOf(declaring(charset, content))).brief).toEqual([]);
  });

  test.each([
    ['utf-8', 'a\xB4b\n', '1:2 encoding-mismatch', /0xB4.*ISO-8859-1/, 'a´b\n'],
    ['latin1', 'it\x92s\n', '1:3 encoding-windows-1252', /0x92/, 'it’s\n'],
    ['latin1', 'caf\xC3\xA9\n', '1:4 encoding-mismatch', /saved as UTF-8/, 'café\n'],
    ['latin1', '\xE9\n\xC3\xA9\n', '2:1 encoding-mismatch', /mixed.*at line 2/, 'é\né\n'],
    ['utf-8', '\xC3\xA9\xC3\xA9\n\xC3\xA9 \xE9\n', '2:3 encoding-mismatch', /mixed.*at line 2/, 'éé\né é\n'],
    ['latin1', 'caf\xEF\xBF\xBD\n', '1:4 encoding-garbled', /character was lost/, 'caf\ufffd\n'],
    ['latin1', '\xFF\xFEa\x00\n\x00', '1:1 encoding-mismatch', /UTF-16/, 'a\n'],
    ['latin1', '\xEF\xBB\xBFplain\n', '1:1 encoding-mismatch', /BOM/, 'plain\n'],
    ['utf-8-bom', 'caf\xC3\xA9\n', '1:1 encoding-mismatch', /no BOM/, 'café\n'],
    ['utf-8', 'x\ncaf\xC3\x83\xC2\xA9\n', '2:4 encoding-garbled', /"é" encoded twice/, 'x\ncafÃ©\n'],
  ])('%s rejects %j', async (charset, content, fault, cause, mirror) => {
    const repository = declaring(charset, content);
    const { brief, messages } = await checkOf(repository);
    expect(brief).toEqual([`src/a.i:${fault}`]);
    expect(messages[0]).toMatch(cause);
    expect((await buildOf(repository)).bytes['utf8/a.i']).toEqual(Buffer.from(mirror));
  });

  test('the configuration outranks .editorconfig, and an include outranks both', async () => {
    const files = {
      '.editorconfig': '[*]\ncharset = utf-8\n',
      'a.i': bytes('\xE9\n'),
      'b.i': bytes('\xE9\n'),
      'c.i': bytes('\xE9\n'),
    };
    const { brief } = await checkFiles({
      ...files,
      'm.adoc': quoting('b.i', 'encoding=latin1'),
      [CONFIG]: 'encodings: { "*.i": utf-8, a.i: latin1 }',
    });
    expect(brief).toEqual(['c.i:1:1 encoding-mismatch']);
  });

  test("an include that contradicts the file's own declaration is to be corrected, not the file", async () => {
    const { findings } = await checkFiles({
      '.editorconfig': '[*]\ncharset = utf-8\n',
      'a.i': 'café\n',
      'm.adoc': quoting('a.i', 'encoding=latin1'),
    });
    expect(findings).toMatchObject([
      { path: 'a.i', message: expect.stringContaining("the include's encoding=") },
    ]);
    expect(findings[0]?.fix).toBeUndefined();
  });
});

describe('a code page that nothing declares', () => {
  const samples = [
    ['windows-1251', 'Привет'],
    ['gbk', '中文'],
    ['gbk', 'café'],
    ['gbk', '这是一本关于冒险游戏的手册，请先阅读目录。'],
    ['big5', '這是一本手冊'],
    ['shift_jis', 'これはマニュアルです。'],
    ['euc-kr', '설명서'],
    ['windows-1250', 'Wałęsa'],
    ['cp850', 'café'],
    ['macintosh', 'café'],
  ];

  test.each(samples)('%s %s is named as the likely cause', async (encoding, text) => {
    const { findings } = await checkFiles({ 'm.adoc': iconv.encode(`= M\n\n${text}\n`, encoding) });
    expect(findings).toMatchObject([
      { line: 3, severity: 'warning', message: expect.stringMatching(/another code page.*encodings/) },
    ]);
  });

  test.each(samples)('%s %s is not converted as if it were ISO-8859-1', async (encoding, text) => {
    const repository = declaring('utf-8', iconv.encode(`${text}\n`, encoding).toString('latin1'));
    expect((await checkOf(repository)).messages).toEqual([expect.stringContaining('another code page')]);
    expect((await fixAll(repository)).files).toEqual([]);
  });

  test('Western text is not taken for one', async () => {
    const text =
      '«\xa0Été\xa0» ação, hääyö, þæð, ¿Qué? ©2020 ½ 5m² ±5°C l´eau ¹ ····· ¯¯¯¯ §§ 3×4 åäöÅÄÖ äöüß àéîõü';
    expect((await checkFiles({ 'm.adoc': bytes(`= M\n\n${text}\n`) })).brief).toEqual([]);
  });

  test('in a value of the configuration is refused, and in a comment is harmless', async () => {
    const saved = (text: string) => checkFiles({ [CONFIG]: iconv.encode(text, 'gbk') });
    await expect(saved('# 中文\nattributes: { a: 中文 }\n')).rejects.toThrow(/yml:2: .*another code page/);
    expect((await saved('attributes: { a: b } # 中文\n')).brief).toEqual([]);
  });
});

describe('a declared code page', () => {
  const saved = (encoding: string, content: Buffer | string) =>
    createRepository({
      'src/a.c': content,
      [CONFIG]: `encodings: { "src/*": ${encoding} }\nmirrors: [{ from: src, to: utf8 }]`,
    });

  test.each([
    ['windows-1251', 'Привет'],
    ['koi8-r', 'да'],
    ['iso-8859-2', 'Wałęsa'],
    ['iso-8859-15', 'café crème'],
    ['shift_jis', 'マニュアル'],
    ['gbk', '中文'],
    ['euc-kr', '안녕하세요'],
  ])('%s %s, saved as UTF-8, is mirrored right and converted back', async (encoding, word) => {
    const repository = saved(encoding, `${word}\n`);
    expect((await checkOf(repository)).messages).toEqual([expect.stringContaining('was saved as UTF-8')]);
    expect((await buildOf(repository)).bytes['utf8/a.c']).toEqual(Buffer.from(`${word}\n`));
    await fixAll(repository);
    expect(repository.read('src/a.c')).toEqual(iconv.encode(`${word}\n`, encoding));
  });

  test.each([
    ['gbk', '学习'],
    ['gbk', '路'],
    ['windows-1251', 'Её'],
  ])('%s %s, which is valid UTF-8 by chance, is read as declared', async (encoding, word) => {
    const repository = saved(encoding, iconv.encode(`${word}\n`, encoding));
    expect((await checkOf(repository)).brief).toEqual([]);
    expect((await buildOf(repository)).bytes['utf8/a.c']).toEqual(Buffer.from(`${word}\n`));
  });
});

describe('the fix', () => {
  test.each([
    ['latin1', 'caf\xC3\xA9\r\n', 'caf\xE9\r\n'],
    ['latin1', '\xE9\n\xC3\xA9\n', '\xE9\n\xE9\n'],
    ['latin1', '\xFF\xFE\xE9\x00\n\x00', '\xE9\n'],
    ['utf-8-bom', '\xC3\xA9\n', '\xEF\xBB\xBF\xC3\xA9\n'],
    ['utf-8-bom', 'plain\n', '\xEF\xBB\xBFplain\n'],
    ['utf-8', '\xEF\xBB\xBFplain\n', 'plain\n'],
  ])('under %s turns %j into %j', async (charset, content, fixed) => {
    const repository = declaring(charset, content);
    await fixAll(repository);
    expect(repository.read('src/a.i')).toEqual(bytes(fixed));
    expect((await checkOf(repository)).brief).toEqual([]);
  });

  test('refuses a conversion that would lose a character', async () => {
    const repository = declaring('latin1', 'caf\xC3\xA9 \xE2\x82\xAC\n');
    expect((await checkOf(repository)).messages[0]).toContain('would lose "€"');
    expect((await fixAll(repository)).files).toEqual([]);
  });
});

test('under working-tree-encoding, every snapshot gives the same mirror and no finding', async () => {
  const repository = createRepository({
    '.gitattributes': '*.i text working-tree-encoding=ISO-8859-1\n',
    '.editorconfig': '[*.i]\ncharset = latin1\n',
    'src/a.i': bytes('caf\xE9\n'),
    [CONFIG]: 'mirrors: [{ from: src, to: utf8 }]',
  });
  for (const which of EVERY_SNAPSHOT) {
    expect((await checkOf(repository, which)).brief).toEqual([]);
    expect((await buildOf(repository, which)).bytes['utf8/a.i']).toEqual(Buffer.from('café\n'));
  }
});

test('a conversion that changes .editorconfig along with it is no alarm, and no change for readers', async () => {
  const repository = createRepository({
    '.editorconfig': '[*.i]\ncharset = latin1\n',
    'a.i': bytes('caf\xE9\n'),
    'm.adoc': quoting('a.i'),
  });
  repository.write({ '.editorconfig': '[*.i]\ncharset = utf-8\n', 'a.i': 'café\n' });
  expect(await checkOf(repository, { base: 'HEAD' })).toMatchObject({ findings: [], changes: [] });
});

describe('however a manual, its source and the configuration are saved', () => {
  const files = {
    'm.adoc': '= Café\n\n<<nöpe>>\n\n----\ninclude::utf8/é.i[tag=a]\n----\n',
    'src/é.i': '-- tag::a[]\n"Déjà vu"\n-- end::a[]\n-- end::b[]\n',
    [CONFIG]: '# Réglages\nmirrors:\n  - { from: src, to: utf8 }\nattributes:\n  revnumber: é\n',
  };
  const resultOf = async (save: (text: string) => Buffer) => {
    const repository = createRepository(
      Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)])),
    );
    return {
      findings: (await checkOf(repository)).findings,
      html: (await buildOf(repository)).bytes['m.html'],
    };
  };

  test.each<[string, (text: string) => Buffer]>([
    ['with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
    ['as UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['as UTF-16 with no BOM', (text) => Buffer.from(text, 'utf16le')],
    ['with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['with CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['as ISO-8859-1', bytes],
  ])('%s, the result is the same', async (_, save) => {
    const clean = await resultOf(Buffer.from);
    expect(clean.findings).toHaveLength(2);
    expect(await resultOf(save)).toEqual(clean);
  });
});

test('an edit to the file that a symlinked .editorconfig leads to counts for every file', async () => {
  const repository = createRepository({ shared: '[*.i]\ncharset = latin1\n', 'a.i': bytes('caf\xE9\n') });
  symlinkSync('shared', repository.path('.editorconfig'));
  repository.commit();
  repository.write({ shared: '[*.i]\ncharset = utf-8\n' });
  const { brief } = await checkOf(repository, { base: 'HEAD', changedOnly: true });
  expect(brief).toEqual(['a.i:1:4 encoding-mismatch']);
});
