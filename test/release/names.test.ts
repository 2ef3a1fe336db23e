import fc from 'fast-check';
import { expect, test } from 'vitest';
import { archiveName, assetNames } from '../../src/release/names.js';

test.for([
  ['v1.0', 'lib-1.0'],
  ['docs/v2', 'lib-docs-v2'],
  ['Manual-Beta8', 'lib-Manual-Beta8'],
  ['vintage', 'lib-vintage'],
  ['v1.0+été', 'lib-1.0-ete'],
  ['版', 'lib-u7248'],
  ['$&', 'lib-release'],
])('the archives of %s are named %s', ([tag, name]) => {
  expect(archiveName('{repo}-{version}', 'lib', tag)).toBe(name);
});

test('manuals of one name get as many folders as tell them apart', () => {
  const paths = [
    'en/docs/guide.html',
    'sv/docs/Guide.html',
    'en/docs/guide.pdf',
    'é.html',
    'e.html',
    'x/a.zip',
  ];
  expect(assetNames(paths, ['a.zip'])).toEqual([
    'en-docs-guide.html',
    'sv-docs-Guide.html',
    'guide.pdf',
    'e.html',
    'e-2.html',
    'x-a.zip',
  ]);
});

test('any paths get distinct names that GitHub keeps', () => {
  const path = fc.string({ unit: fc.constantFrom(...'aA/.- é版'), minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(fc.array(path), (paths) => {
      const names = assetNames(paths, ['a']);
      expect(new Set(['a', ...names.map((name) => name.toLowerCase())]).size).toBe(paths.length + 1);
      for (const name of names) expect(name).toMatch(/^\w(?:[\w.-]*\w)?$/);
    }),
  );
});
