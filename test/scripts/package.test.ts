import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package.js';

// scripts/prepare.js says why.
test('package.json lists the native package of every platform as optional', () => {
  const { packages } = JSON.parse(readFileSync(packagePath('package-lock.json'), 'utf8'));
  const native = Object.keys(packages).filter(
    (path) => packages[path].os && packages[path].optional && !packages[path].dev,
  );
  const listed = Object.keys(packages[''].optionalDependencies).map((name) => `node_modules/${name}`);
  expect(listed.sort()).toEqual(native.sort());
});
