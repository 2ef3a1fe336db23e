import { existsSync, readFileSync } from 'node:fs';
import { runNpm } from './npm.js';

/** Installs the devDependencies, which are the bundler and all that it bundles, where npm has not done so. */
export function installBuildTools() {
  if (!existsSync('node_modules/rolldown')) runNpm(['ci', '--include=dev', '--include=optional']);

  // rolldown asks for Node 20.19 or 22.12, though it runs on every Node that Galley does. On an older Node,
  // npm silently leaves out its native part, which is optional. Asked for by name, that part is installed.
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const bindings = Object.entries(packages).filter(
    ([path, { os, cpu }]) =>
      path.startsWith('node_modules/@rolldown/binding-') &&
      os?.includes(process.platform) &&
      cpu?.includes(process.arch),
  );
  if (bindings.length === 0 || bindings.some(([path]) => existsSync(path))) return;
  const names = bindings.map(([path, { version }]) => `${path.slice('node_modules/'.length)}@${version}`);
  // Linux has one for glibc and one for musl, and --force lets npm install both.
  runNpm(['install', '--no-save', '--force', '--include=dev', ...names]);
}
