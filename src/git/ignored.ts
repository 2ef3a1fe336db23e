import type { Ignore } from 'ignore';
import { getOrCreate } from '../core/collections.js';
import { folderOf, foldersAbove, joinPath } from '../core/paths.js';
import { decode } from '../text/decode.js';
import { type Entry, isRegular, type Snapshot } from './snapshot.js';

const byFolder = new WeakMap<Snapshot, Map<string, Promise<Ignore | undefined>>>();

/** Whether the snapshot's own `.gitignore` files ignore a path. The user's private excludes do not count. */
export async function isIgnored(snapshot: Snapshot, path: string): Promise<boolean> {
  const files = foldersAbove(path)
    .flatMap((folder) => snapshot.entries.get(joinPath(folder, '.gitignore')) ?? [])
    .filter(isRegular);
  const known = byFolder.get(snapshot) ?? new Map<string, Promise<Ignore | undefined>>();
  byFolder.set(snapshot, known);
  const patterns = await getOrCreate(known, files.at(-1)?.path ?? '', () => compile(snapshot, files));
  return path !== '' && patterns?.ignores(path) === true;
}

async function compile(snapshot: Snapshot, files: readonly Entry[]): Promise<Ignore | undefined> {
  if (files.length === 0) return undefined;
  const { default: ignore } = await import('ignore');
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
  for (const entry of files) {
    const folder = folderOf(entry.path);
    const lines = decode(await snapshot.read(entry)).text.split(/\r?\n/);
    patterns.add(folder ? lines.map((line) => fromRoot(folder, line)) : lines);
  }
  return patterns;
}

/** A line of a nested `.gitignore`, as the root's would say it. */
function fromRoot(folder: string, line: string): string {
  if (/^(?:#|\s*$)/.test(line)) return '';
  const [, negation = '', pattern = ''] = /^(!?)(.*)/.exec(line) ?? [];
  const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
  const base = folder.replace(/[*?[\\]/g, '\\$&');
  return `${negation}/${base}/${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
}
