import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

// The build is a list of parts. A part has:
//   name     names its record in .build/parts/
//   usedBy   matches the paths in dist/ that need this part, and need no part that does not match
//   key()    optional; the part is built again when this text changes
//   build()  writes files, and returns `{ inputs, outputs }`: the paths that it read and wrote

const RECORDS = '.build/parts';

export async function buildPart(part) {
  const file = `${RECORDS}/${part.name}.json`;
  const last = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
  const key = `${digestFiles(['package-lock.json', ...listFiles('scripts')])} ${part.key?.()}`;
  if (last?.key === key && last.outputs.every(existsSync) && last.digest === digestSources(last.inputs))
    return;

  for (const path of [file, ...(last?.outputs ?? [])]) rmSync(path, { force: true });
  const { inputs, outputs } = await part.build();
  writeFile(file, JSON.stringify({ key, digest: digestSources(inputs), inputs, outputs }));
}

export function readRecords() {
  return listFiles(RECORDS).map((file) => JSON.parse(readFileSync(file, 'utf8')));
}

/** Removes what an older version of the build left in dist/, which would otherwise be published. */
export function removeStrayFiles() {
  const outputs = new Set(readRecords().flatMap((record) => record.outputs));
  for (const file of listFiles('dist')) if (!outputs.has(file)) rmSync(file);
}

/** The lock file stands for the inputs in node_modules. */
function digestSources(inputs) {
  return digestFiles(inputs.filter((path) => !path.includes('node_modules/')));
}

export function digestFiles(files) {
  const hash = createHash('sha256');
  for (const file of files) {
    const bytes = existsSync(file) ? readFileSync(file) : '';
    hash.update(`${file}\0${bytes.length}\0`).update(bytes);
  }
  return hash.digest('hex').slice(0, 16);
}

/** Every file below the folders, sorted. */
export function listFiles(...folders) {
  return folders
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => toRelativePath(join(entry.parentPath, entry.name)))
    .sort();
}

/** A path from the checkout's root, with forward slashes on Windows too. */
export function toRelativePath(path) {
  return relative('.', path).replaceAll('\\', '/');
}

export function writeFile(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}
