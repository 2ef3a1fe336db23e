import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Cache } from '../../cache/cache.js';
import { hasCode } from '../../core/errors.js';
import { joinPath } from '../../core/paths.js';
import { splitRecords } from '../../git/run.js';
import type { Workspace } from '../../project/workspace.js';

/** An editor saves in several steps, and a checkout writes many files. */
const SETTLE_MS = 80;

/**
 * Calls `build` now and after each change on disk, for ever. It is given a cache that holds all that the last
 * build used, so only a manual that read something which changed is rendered again. It returns further folders to
 * watch. Node's recursive watch would take in .git and every ignored folder, so each folder has its own.
 */
export async function atEachChange(
  context: Workspace,
  build: (cache: Cache) => Promise<readonly string[]>,
): Promise<never> {
  let watchers: FSWatcher[] = [];
  let recent = new Map<string, unknown>();
  let further: readonly string[] = [];
  try {
    for (;;) {
      let onChange = (): void => undefined;
      const change = new Promise<void>((resolve) => {
        onChange = resolve;
      });
      // Watching starts before the build, so that an edit made meanwhile is not missed.
      const folders = new Set([...(await sourceFolders(context)), ...further]);
      for (const watcher of watchers) watcher.close();
      watchers = [...folders].flatMap((folder) =>
        unlessGone(() => [watch(folder, onChange).on('error', onChange)]),
      );
      const used = new Map<string, unknown>();
      further = await build(layered(context.cache, recent, used));
      recent = used;
      if (further.every((folder) => folders.has(folder))) await change;
      await setTimeout(SETTLE_MS);
    }
  } finally {
    for (const watcher of watchers) watcher.close();
  }
}

/** The last build's entries over the cache. What this build does not use is forgotten, so memory stays level. */
function layered(cache: Cache, recent: ReadonlyMap<string, unknown>, used: Map<string, unknown>): Cache {
  return {
    get<T>(key: string) {
      const value = used.get(key) ?? recent.get(key) ?? cache.get(key);
      used.set(key, value);
      return value as T | undefined;
    },
    put(key, value) {
      used.set(key, value);
      cache.put(key, value);
    },
  };
}

async function sourceFolders({ root, repository }: Workspace): Promise<string[]> {
  const listing = await repository?.git([
    'ls-files',
    '-z',
    '--others',
    '--ignored',
    '--exclude-standard',
    '--directory',
  ]);
  const ignored = new Set(listing ? splitRecords(listing) : []);
  const below = (folder: string): string[] => [
    join(root, folder),
    ...unlessGone(() => readdirSync(join(root, folder), { withFileTypes: true }))
      .filter((entry) => entry.isDirectory() && entry.name !== '.git' && entry.name !== 'node_modules')
      .map(({ name }) => joinPath(folder, name))
      .filter((path) => !ignored.has(`${path}/`))
      .flatMap(below),
  ];
  return below('');
}

/** A folder may vanish at any moment, or be closed to us. */
function unlessGone<T>(look: () => T[]): T[] {
  try {
    return look();
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES')) return [];
    throw error;
  }
}
