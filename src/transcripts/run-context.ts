import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type FileSettings, openFileSettings } from '../config/file-settings.js';
import type { Config } from '../config/schema.js';
import { getOrCreate, mapInBatches } from '../core/collections.js';
import { hasCode } from '../core/errors.js';
import { entersGitDirectory, folderOf, resolvePath } from '../core/paths.js';
import { diskPath, isNameAllowed } from '../git/disk.js';
import { type Entry, isRegular, readIfPresent, type Snapshot } from '../git/snapshot.js';
import { withCleanup } from './cleanup.js';

/** A snapshot whose files are on disk, so that programs can run among them. */
export interface RunContext {
  readonly root: string;
  readonly snapshot: Snapshot;
  readonly config: Config;
  readonly fileSettings: FileSettings;
  /** A file as it was when first read, through symlinks. In a work tree, a git-ignored file counts too. */
  read(path: string): Promise<Buffer | undefined>;
}

export function openRunContext(snapshot: Snapshot, config: Config, root: string): RunContext {
  const files = new Map<string, Promise<Buffer | undefined>>();
  return {
    root,
    snapshot,
    config,
    fileSettings: openFileSettings(snapshot, config),
    read: (path) => getOrCreate(files, path, () => readIfPresent(snapshot, path)),
  };
}

/** Checks a commit or the index out into a folder that lasts as long as `use` does. */
export function withCheckout<T>(snapshot: Snapshot, use: (root: string) => Promise<T>): Promise<T> {
  const root = mkdtempSync(join(tmpdir(), 'galley-run-'));
  const write = async (entry: Entry): Promise<void> => {
    const bytes = await snapshot.read(entry, Infinity);
    const file = diskPath(root, entry.path);
    mkdirSync(diskPath(root, folderOf(entry.path)), { recursive: true });
    if (entry.mode === 'symlink') writeSymlink(bytes, file);
    else writeFileSync(file, bytes, { mode: entry.mode === 'executable' ? 0o777 : 0o666 });
  };
  const work = async (): Promise<T> => {
    const entries = [...snapshot.entries.values()].filter(
      ({ path }) => resolvePath('', path) === path && !entersGitDirectory(path) && isNameAllowed(path),
    );
    // Symlinks come last, so that no file is written through one.
    await mapInBatches(entries.filter(isRegular), write);
    await mapInBatches(
      entries.filter(({ mode }) => mode === 'symlink'),
      write,
    );
    return use(root);
  };
  return withCleanup(work, () => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
}

/** Where Windows does not allow symlinks, the target goes into a plain file, as git does it. */
function writeSymlink(target: Buffer, file: Buffer): void {
  try {
    symlinkSync(target, file);
  } catch (error) {
    if (!hasCode(error, 'EPERM')) throw error;
    writeFileSync(file, target);
  }
}
