import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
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

export interface FileWatcher {
  /** Waits until something has changed on disk since the last call, or until the watcher is closed. */
  nextChange(): Promise<void>;
  /** Names the absolute paths of the folders that are read, so that they are watched even if git ignores them. */
  setReadFolders(folders: readonly string[]): void;
  close(): Promise<void>;
}

/** Watches the work tree, without the folders that git ignores. */
export async function watchFiles(workspace: Pick<Workspace, 'root' | 'repository'>): Promise<FileWatcher> {
  // On Windows, watching a folder by its short 8.3 name ends the process.
  const root = realpathSync.native(workspace.root);
  let watcher: FSWatcher | undefined;
  let watched = '';
  let read: readonly string[] = [];
  let hasChanged = false;
  let isClosed = false;
  let failure: unknown;
  let wake = (): void => undefined;

  function onChange(): void {
    hasChanged = true;
    wake();
  }

  /** Tells whether it had to start a new watcher, which may have missed an edit. */
  async function watchFolders(): Promise<boolean> {
    const ignored = await listIgnoredFolders({ ...workspace, root });
    const folders = { ignored, extra: read.filter(leftOutTest(root, ignored)) };
    if (JSON.stringify(folders) === watched) return false;
    watched = JSON.stringify(folders);
    await watcher?.close();
    if (isClosed) return false;
    const known = new Set<string>();
    const started = startWatcher(root, folders, known);
    watcher = started;
    started.on('addDir', onChange);
    started.on('raw', (event, name, details) => {
      // A folder that is deleted and made again at once, as by a checkout, would keep its dead watch.
      const path = resolve((details as { watchedPath?: string }).watchedPath ?? root, name ?? '');
      if (event === 'rename' && known.has(path)) watched = '';
      onChange();
    });
    started.on('error', (error) => {
      if (hasCode(error, 'ENOSPC', 'EMFILE')) failure = tooManyFolders(root);
      // Windows reports this when a watched folder is deleted.
      if (hasCode(error, 'EPERM')) watched = '';
      onChange();
    });
    await Promise.race([once(started, 'ready').catch(() => undefined), closed]);
    return true;
  }

  let onClose = (): void => undefined;
  const closed = new Promise<void>((resolve) => {
    onClose = resolve;
  });
  await watchFolders();
  return {
    async nextChange() {
      while (!isClosed) {
        const woken = new Promise<void>((resolve) => {
          wake = resolve;
        });
        if (await watchFolders()) hasChanged = true;
        if (!hasChanged) await woken;
        if (hasChanged) break;
      }
      if (failure) throw failure;
      await setTimeout(SETTLE_MS);
      hasChanged = false;
    },
    setReadFolders(folders) {
      const belowRoot = folders.map((folder) => resolve(root, relative(workspace.root, folder)));
      const sorted = [...new Set(belowRoot)].sort();
      if (sorted.join('\0') === read.join('\0')) return;
      read = sorted;
      wake();
    },
    async close() {
      isClosed = true;
      onClose();
      wake();
      await watcher?.close();
    },
  };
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
