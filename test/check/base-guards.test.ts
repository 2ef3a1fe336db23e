import { expect, test } from 'vitest';
import { checkInMemory } from '../support/memory.js';
import { CONFIG } from '../support/repository.js';

const FILES = {
  'm.adoc': '= M\n\nifndef::quiet[]\n----\ninclude::{code}/a.c[tag=a]\n----\nendif::[]\n',
  'n.adoc': '= N\n',
  'lib/a.c': '// tag::a[]\na();\n// end::a[]\n',
  [CONFIG]: 'attributes: { code: lib }\n',
};

test.each([
  'attributes: { code: lib }\nmanuals: []',
  'attributes: { code: lib }\nmanuals: [{ source: n.adoc }]',
  'attributes: { code: lib, quiet: true }',
  'attributes: { code: "{unknown}" }',
])('a change that breaks a manual cannot hide that with %j', async (config) => {
  const { brief } = await checkInMemory(FILES, { 'lib/a.c': 'a();\n', [CONFIG]: config });
  expect(brief).toContain('m.adoc:5 error include-tag-missing');
});

test('nor can it hide a fault of white space with the editorconfig key', async () => {
  const { brief } = await checkInMemory(
    { ...FILES, '.editorconfig': '[*]\ntrim_trailing_whitespace = true\n' },
    { 'b.c': 'b(); \n', [CONFIG]: `${FILES[CONFIG]}editorconfig: documentation\n` },
  );
  expect(brief).toEqual(['b.c:1 error trailing-whitespace']);
});

test('nor can it hide a fault by making the manual look like a part of another', async () => {
  const { brief } = await checkInMemory(FILES, {
    'lib/a.c': 'a();\n',
    'n.adoc': '= N\n\nifdef::never[]\ninclude::m.adoc[]\nendif::[]\n',
  });
  expect(brief).toContain('m.adoc:5 error include-tag-missing');
});

test('a change may move a folder together with its attribute', async () => {
  const edits = { 'lib/a.c': null, 'src/a.c': FILES['lib/a.c'], [CONFIG]: 'attributes: { code: src }\n' };
  expect((await checkInMemory(FILES, edits)).brief).toEqual([]);
});

test('a change may delete a manual', async () => {
  const listed = { ...FILES, [CONFIG]: `${FILES[CONFIG]}manuals: [{ source: m.adoc }]` };
  const edits = { 'm.adoc': null, 'lib/a.c': null, [CONFIG]: 'manuals: []' };
  expect((await checkInMemory(listed, edits)).brief).toEqual([]);
});

test("a change may repair the base's broken configuration", async () => {
  const { checkChange } = await import('../support/engine.js');
  expect((await checkChange({ ...FILES, [CONFIG]: 'manuels: [' }, FILES)).brief).toEqual([]);
});
