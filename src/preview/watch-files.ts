import { once } from 'node:events';
import { dirname, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type FSWatcher, watch } from 'chokidar';
import { GalleyError, hasCode } from '../core/errors.js';
import { splitRecords } from '../git/run.js';
import type { Workspace } from '../project/workspace.js';

/** An editor saves in several steps, and a checkout writes many files. */
const SETTLE_MS = 50;

/** The absolute paths of the folders that are left out, and of those that are watched in spite of that. */
interface WatchedFolders {
  readonly ignored: readonly string[];
  readonly extra: readonly string[];
}

/**
 * Calls `update` now and after each change on disk, until `signal` aborts. The folders that git ignores are not
 * watched, so `update` returns the absolute paths of the folders that it read, wherever they are.
 */
export async function watchFiles(
  workspace: Pick<Workspace, 'root' | 'repository'>,
  update: () => Promise<readonly string[]>,
  signal?: AbortSignal,
): Promise<void> {
  const root = resolve(workspace.root);
  let watcher: FSWatcher | undefined;
  let watched = '';
  let failure: unknown;
  let wake = (): void => undefined;
  signal?.addEventListener('abort', () => wake());

  /** Tells whether it had to start a new watcher, which may have missed an edit. */
  async function watchFolders(read: readonly string[]): Promise<boolean> {
    const ignored = await listIgnoredFolders(workspace);
    const isLeftOut = leftOutTest(root, ignored);
    const folders = { ignored, extra: [...new Set(read)].filter(isLeftOut).sort() };
    if (JSON.stringify(folders) === watched) return false;
    watched = JSON.stringify(folders);
    await watcher?.close();
    const known = new Set<string>();
    watcher = startWatcher(root, folders, known);
    watcher.on('addDir', () => wake());
    watcher.on('raw', (event, name, details) => {
      // A folder that is deleted and made again at once, as by a checkout, would keep its dead watch.
      const path = resolve((details as { watchedPath?: string }).watchedPath ?? root, name ?? '');
      if (event === 'rename' && known.has(path)) watched = '';
      wake();
    });
    watcher.on('error', (error) => {
      if (hasCode(error, 'ENOSPC', 'EMFILE')) failure = tooManyFolders(root);
      wake();
    });
    await once(watcher, 'ready').catch(() => undefined);
    return true;
  }

  try {
    await watchFolders([]);
    while (!signal?.aborted) {
      if (failure) throw failure;
      // The promise is made first, so that an edit during the update is not missed.
      const change = new Promise<void>((resolve) => {
        wake = resolve;
      });
      if (!(await watchFolders(await update()))) await change;
      await setTimeout(SETTLE_MS);
    }
  } finally {
    await watcher?.close();
  }
}

/** Adds each folder that it watches to `known`. */
function startWatcher(root: string, { ignored, extra }: WatchedFolders, known: Set<string>): FSWatcher {
  const isLeftOut = leftOutTest(root, ignored);
  const needed = new Set(extra.flatMap(withParents));
  return watch([root, ...extra.filter((folder) => !withParents(folder).includes(root))], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    followSymlinks: false,
    // A folder's raw events cover its files. A watch on each file would soon reach the system's limit.
    ignored(written, stats) {
      const path = resolve(written);
      if (stats?.isDirectory() === false || (isLeftOut(path) && !needed.has(path))) return true;
      if (stats) known.add(path);
      return false;
    },
  });
}

function leftOutTest(root: string, ignored: readonly string[]): (folder: string) => boolean {
  const ignoredSet = new Set(ignored);
  return (folder) => {
    const parents = withParents(folder);
    const depth = parents.indexOf(root);
    const isSkipped = (path: string): boolean =>
      ignoredSet.has(path) || /[\\/](?:\.git|node_modules)$/.test(path);
    return depth < 0 || parents.slice(0, depth).some(isSkipped);
  };
}

/** A folder, its parent, and so on to the top of the file system. */
function withParents(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withParents(dirname(folder))];
}

async function listIgnoredFolders({
  root,
  repository,
}: Pick<Workspace, 'root' | 'repository'>): Promise<string[]> {
  const options = ['-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  const listing = await repository?.git(['ls-files', ...options]);
  const folders = (listing ? splitRecords(listing) : []).filter((path) => path.endsWith('/'));
  return folders.map((folder) => resolve(root, folder));
}

function tooManyFolders(root: string): GalleyError {
  return new GalleyError(
    `The system cannot watch all the folders of ${root}. Add large generated folders to .gitignore, or raise the limit (fs.inotify.max_user_watches on Linux).`,
  );
}
