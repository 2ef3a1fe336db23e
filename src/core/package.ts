import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { once } from './collections.js';

declare const GALLEY_BUILD: string | undefined;

/** Differs between any two builds of Galley whose results may differ. The bundler fills it in. */
export const BUILD_ID: string = typeof GALLEY_BUILD === 'string' ? GALLEY_BUILD : 'source';

const packageRoot = once((): string => {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
});

/** A file that ships with Galley, such as `config/presets/alan.yml`, from the bundle and the source alike. */
export function packagePath(path: string): string {
  return join(packageRoot(), path);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}
