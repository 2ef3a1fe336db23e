import { chmodSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildOf, checkOf, EVERY_SNAPSHOT } from '../support/engine.js';
import { bytes, CONFIG, createRepository } from '../support/repository.js';

const BOTH = { [CONFIG]: 'mirrors: [{ from: src, to: utf8 }]\nstripped: [{ from: src, to: dist }]' };

describe('a stripped copy', () => {
  test.each([
    ['a.a3s', '\xEF\xBB\xBF; tag::a[]\r\nlook\r\n; end::a[]', '\xEF\xBB\xBFlook\r\n'],
    ['a.i', '-- tag::a-b.1[]\nx\n\t-- end::a-b.1[]\n', 'x\n'],
    ['a.c', 'n = 1; // tag::a[]\n/* end::a[] */\n', 'n = 1; // tag::a[]\n'],
    ['a.alan', '"one\n-- tag::a[]\ntwo"\n', '"one\n-- tag::a[]\ntwo"\n'],
    [
      'a.xml',
      '<!-- tag::a[] -->\n\xE9 \x92\r\n<!-- end::a[] --> <b/>\n',
      '\xE9 \x92\r\n<!-- end::a[] --> <b/>\n',
    ],
    [
      'a.txt',
      'tag::a[]\n# see tag::a[] here\n# notag::a[]\n',
      'tag::a[]\n# see tag::a[] here\n# notag::a[]\n',
    ],
    ['a.bin', '\0\n# tag::a[]\n', '\0\n# tag::a[]\n'],
    ['cr.sh', '# tag::a[]\rx\r# end::a[]\r', 'x\r'],
  ])('of %s holding %j', async (name, content, stripped) => {
    const built = await buildOf(createRepository({ ...BOTH, [`src/${name}`]: bytes(content) }));
    expect(built.bytes[`dist/${name}`]).toEqual(bytes(stripped));
  });

  test('of UTF-16 is UTF-16', async () => {
    const wide = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
    const built = await buildOf(
      createRepository({ ...BOTH, 'src/a.sh': wide('# tag::a[]\r\n\u0a0a\r\n# end::a[]\r\n') }),
    );
    expect(built.bytes['dist/a.sh']).toEqual(wide('\u0a0a\r\n'));
  });
});

test('for any ISO-8859-1 text, a mirror keeps every character and a stripped copy every other byte', async () => {
  const letter = fc.constantFrom(...'ab "\t\xA0\xA9\xE9\xFF');
  const line = fc
    .tuple(
      fc.oneof(fc.string({ unit: letter }), fc.constantFrom('# tag::a[]', '  // end::a[] ')),
      fc.constantFrom('\n', '\r\n'),
    )
    .map((parts) => parts.join(''));
  const files = fc.sample(fc.array(line), 150).map((lines) => ['start\n', ...lines]);
  const repository = createRepository({
    ...BOTH,
    ...Object.fromEntries(files.map((lines, index) => [`src/${index}`, bytes(lines.join(''))])),
  });
  const built = await buildOf(repository, { ref: 'HEAD' });
  for (const [index, lines] of files.entries()) {
    // By chance, three such bytes in a row can be valid UTF-8, and are then read as that.
    if (!/\xE9[\xA0\xA9]{2}/.test(lines.join('')))
      expect(built.bytes[`utf8/${index}`]).toEqual(Buffer.from(lines.join('')));
    expect(built.bytes[`dist/${index}`]).toEqual(bytes(lines.filter((one) => !one.includes('::')).join('')));
  }
});

test('files and exclude are relative to from, and modes are kept', async () => {
  const repository = createRepository().write({
    [CONFIG]: 'stripped: [{ from: ./src/, to: dist, files: ["**/*.sh"], exclude: ["**/_*"] }]',
    ...Object.fromEntries(
      ['src/a.sh', 'src/é b/.c.sh', 'src/_d.sh', 'src/e.txt', 'src2/f.sh'].map((path) => [path, '']),
    ),
  });
  chmodSync(repository.path('src/a.sh'), 0o755);
  repository.commit();
  for (const which of EVERY_SNAPSHOT) {
    expect((await buildOf(repository, which)).files).toMatchObject([
      { path: 'dist/a.sh', executable: true },
      { path: 'dist/é b/.c.sh', executable: false },
    ]);
  }
});

test('one entry may read what another writes, in either order', async () => {
  const repository = createRepository({
    [CONFIG]: 'mirrors: [{ from: dist, to: utf8 }]\nstripped: [{ from: src, to: dist }]',
    'src/a.sh': bytes('# tag::a[]\n\xE9\n# end::a[]\n'),
  });
  expect((await buildOf(repository)).bytes['utf8/a.sh']).toEqual(Buffer.from('é\n'));
});

test.each([
  ['mirrors:\n  - { from: a, to: b }\n  - { from: b, to: a }', /galley.yml:2: .*circle/],
  [
    'mirrors: [{ from: a, to: out }]\nstripped: [{ from: a, to: out }]',
    /galley.yml:2: .*another entry writes too/,
  ],
  ['mirrors: [{ from: a, to: .github }]', /galley.yml:1: .*\.github\/workflows/],
])('%j is refused', async (config, message) => {
  await expect(buildOf(createRepository({ [CONFIG]: config, 'a/workflows/x.yml': '' }))).rejects.toThrow(
    message,
  );
});

test('a symlink is copied as its file, unless it leads outside', async () => {
  const repository = createRepository({ [CONFIG]: 'mirrors: [{ from: src, to: utf8 }]', 'src/a': 'a\n' });
  symlinkSync('a', repository.path('src/in'));
  symlinkSync('../../elsewhere', repository.path('src/out'));
  expect(Object.entries((await buildOf(repository)).bytes).map(String)).toEqual([
    'utf8/a,a\n',
    'utf8/in,a\n',
  ]);
  expect((await checkOf(repository)).brief).toEqual(['src/out:1:1 symlink-outside']);
});
