import { expect, test } from 'vitest';
import { LIMITS } from '../../src/text/limits.js';
import { buildOf, checkFiles, checkOf, quoting } from '../support/engine.js';
import { CONFIG, createRepository } from '../support/repository.js';

test('a file that includes itself twice ends, with a hole', async () => {
  const { brief, files } = await buildOf(
    createRepository({
      'm.adoc': '= M\n\ninclude::a.adoc[]\n',
      'a.adoc': 'x\ninclude::a.adoc[]\ninclude::a.adoc[]\n',
    }),
  );
  expect(brief).toEqual(['a.adoc:2:1 limit-exceeded']);
  expect(files).toMatchObject([{ hasHole: true }]);
});

test('includes that multiply are stopped', async () => {
  const levels = Array.from({ length: 9 }, (_, level) => [
    `${level}.adoc`,
    level < 8 ? `include::${level + 1}.adoc[]\n`.repeat(10) : 'x\n',
  ]);
  const { findings } = await checkFiles({
    'm.adoc': '= M\n\ninclude::0.adoc[]\n',
    ...Object.fromEntries(levels),
  });
  expect(findings).toMatchObject([{ rule: 'limit-exceeded' }]);
});

test('attributes that multiply are stopped, and other manuals are still checked', async () => {
  const entries = Array.from({ length: 12 }, (_, level) => `:a${level + 1}: ${`{a${level}}`.repeat(10)}\n`);
  const { brief } = await checkFiles({
    'm.adoc': `= M\n:a0: lol\n${entries.join('')}\n{a12}\n`,
    'n.adoc': '= N\n\n<<nope>>\n',
  });
  expect(brief).toEqual(['m.adoc:7:1 limit-exceeded', 'n.adoc:3:1 xref-unresolved']);
});

test('a file past the size limit is neither included nor copied', async () => {
  const repository = createRepository({
    'm.adoc': quoting('big/a.txt'),
    [CONFIG]: 'mirrors: [{ from: big, to: utf8 }]',
  });
  repository.write({ 'big/a.txt': Buffer.alloc(LIMITS.fileSize + 1, 'x') });

  const { brief, bytes } = await buildOf(repository);
  expect(brief).toEqual(['big/a.txt:1:1 limit-exceeded', 'm.adoc:4:1 limit-exceeded']);
  expect((await checkOf(repository)).brief).toEqual(brief);
  expect(Object.keys(bytes)).toEqual(['m.html']);
});
