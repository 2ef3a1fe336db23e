import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix } from 'node:path';
import { digestFiles, listFiles, writeFile } from './parts.js';

// The library's declarations must compile for a user who has no other package, not even Node's types.

const WORK = '.build/types';
const EMITTED = `${WORK}/out`;

/** Its unions are derived from the lists of rules and formats, whose types reach into the whole engine. */
const NAMES = 'src/names.ts';

export const TYPES = {
  name: 'types',
  usedBy: /^dist\/types\b/,
  key: () => digestFiles(['tsconfig.json', 'tsconfig.build.json', ...listFiles('src')]),
  build: () => ({ inputs: [], outputs: writeTypes() }),
};

/** Writes index.d.ts and the declaration files that it imports, and no others. */
function writeTypes() {
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
  const unions = existsSync(NAMES) ? readFileSync(NAMES, 'utf8').match(/(?<=^export type )\w+/gm) : [];
  writeFileSync(`${WORK}/unions.ts`, unionProbes(unions));
  const project = {
    extends: '../../tsconfig.build.json',
    compilerOptions: { rootDir: '../..', outDir: 'out' },
    include: ['../../src/index.ts', 'unions.ts'],
  };
  writeFileSync(`${WORK}/tsconfig.json`, JSON.stringify(project));
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '-p', WORK], {
    stdio: 'inherit',
  });
  if (unions.length > 0) writeFileSync(`${EMITTED}/src/names.d.ts`, literalUnions(unions));
  return [...collectImports('index.d.ts')].map(([path, text]) => writeFile(`dist/types/${path}`, text));
}

/** The compiler spells out the type of a constant that has no annotation. */
function unionProbes(unions) {
  return [
    `import type * as names from '../../src/names.js';`,
    'declare function spellOut<T extends string>(): { [K in T]: K }[T];',
    ...unions.map((name) => `export const ${name} = spellOut<names.${name}>();`),
  ].join('\n');
}

function literalUnions(unions) {
  const probes = readFileSync(`${EMITTED}/${WORK}/unions.d.ts`, 'utf8');
  const declarations = unions.map((name) => {
    const type = new RegExp(`const ${name}: (.*);`).exec(probes)?.[1] ?? '';
    const members = type.split(' | ');
    if (!members.every((member) => /^["'].*["']$/.test(member)))
      throw new Error(`${name} in ${NAMES} must be a union of string literals, but it is "${type}".`);
    return `export type ${name} =\n  | ${members.sort().join('\n  | ')};\n`;
  });
  return declarations.join('\n');
}

function collectImports(path, files = new Map()) {
  if (files.has(path)) return files;
  const text = readFileSync(`${EMITTED}/src/${path}`, 'utf8');
  files.set(path, text);
  for (const [, specifier] of text.matchAll(/(?:\bfrom |\bimport\(|<reference types=)["'](.*?)["']/g)) {
    if (!specifier.startsWith('.'))
      throw new Error(`The published types must stand alone, but ${path} imports "${specifier}".`);
    collectImports(posix.join(posix.dirname(path), specifier.replace(/\.js$/, '.d.ts')), files);
  }
  return files;
}
