import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runNpm } from '../../scripts/npm.js';

const FOLDER = new URL('../', import.meta.url);

/** Installs the packages of test/package.json, unless each is there in the version of the lock file. */
export function installTestPackages() {
  const { packages } = readJson('package-lock.json');
  const isInstalled = Object.keys(packages[''].devDependencies).every(
    (name) =>
      readJson(`node_modules/${name}/package.json`)?.version === packages[`node_modules/${name}`].version,
  );
  if (isInstalled) return;
  console.error('Installing the packages that the tests need…');
  runNpm(['ci', '--include=dev'], fileURLToPath(FOLDER));
}

function readJson(path) {
  const file = new URL(path, FOLDER);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}
