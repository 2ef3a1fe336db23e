import { readFileSync } from 'node:fs';
import { packagePath } from '../../core/package.js';

/** A script that the bundler made of the file `browser/NAME.entry.ts`. */
export function browserScript(name: string): string {
  return readFileSync(packagePath(`dist/browser/${name}.js`), 'utf8');
}

/** Stylesheets of `config/site`, joined, without their comments and indentation. */
export function siteCss(...names: readonly string[]): string {
  const css = names.map((name) => readFileSync(packagePath(`config/site/${name}.css`), 'utf8')).join('');
  return css
    .replace(/\/\*.*?\*\//gs, '')
    .replace(/\s*\n\s*/g, '\n')
    .trimStart();
}
