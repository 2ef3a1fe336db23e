import { randomBytes } from 'node:crypto';
import { chmodSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { GalleyError, hasCode } from '../core/errors.js';
import { folderOf, joinPath, whyUnwritable } from '../core/paths.js';
import { diskPath, obstacleAbove, readOnDisk, statOnDisk } from './disk.js';

export interface FileWrite {
  readonly path: string;
  /** The file as it should be on disk. `Snapshot.toBlob` gives what git should store. */
  readonly bytes: Buffer;
  /** By default, a file keeps the mode that it has. */
  readonly executable?: boolean;
}

/** Changes to a tree, which the engine plans, and which the command line, the hook or the App applies. */
export interface Writes {
  readonly files: readonly FileWrite[];
  readonly removals: readonly string[];
}

/** Refuses the whole set where any path is one that Galley must not write. */
export function assertWritable(root: string, { files, removals }: Writes): void {
  for (const path of [...files.map((file) => file.path), ...removals]) {
    const reason = whyUnwritable(path) ?? whyBlocked(root, path);
    if (reason) throw new GalleyError(`Cannot write ${path}: it ${reason}. Nothing was written.`);
  }
}

/** Why the disk does not let a path be written without following a symlink or replacing a folder. */
export function whyBlocked(root: string, path: string): string | undefined {
  const obstacle = obstacleAbove(root, path) ?? path;
  const stats = statOnDisk(root, obstacle);
  if (stats?.isSymbolicLink())
    return obstacle === path ? 'is a symlink' : `goes through the symlink ${obstacle}`;
  if (obstacle !== path) return `needs a folder where the file ${obstacle} is`;
  return stats && !stats.isFile() ? 'is a folder' : undefined;
}

/** Applies the writes below `root`, each by a rename, and returns the paths that it changed. */
export function applyWrites(root: string, writes: Writes): string[] {
  assertWritable(root, writes);
  return [
    ...writes.removals.filter((path) => removeFile(root, path)),
    ...writes.files.filter((file) => writeFile(root, file)).map(({ path }) => path),
  ];
}

/** Writes one file whole or not at all, unless it is already as it should be. */
export function writeFile(root: string, { path, bytes, executable }: FileWrite): boolean {
  const old = statOnDisk(root, path);
  const keepsMode =
    old !== undefined && (executable === undefined || executable === Boolean(old.mode & 0o100));
  if (keepsMode && old.size === bytes.length && readOnDisk(root, path).equals(bytes)) return false;
  const draft = diskPath(root, joinPath(folderOf(path), `.galley-${randomBytes(6).toString('hex')}`));
  mkdirSync(diskPath(root, folderOf(path)), { recursive: true });
  try {
    writeFileSync(draft, bytes, { mode: executable ? 0o777 : 0o666, flag: 'wx' });
    if (keepsMode) chmodSync(draft, old.mode);
    renameSync(draft, diskPath(root, path));
  } finally {
    rmSync(draft, { force: true });
  }
  return true;
}

/** Removes a file, and as git does, the folders that this leaves empty. */
function removeFile(root: string, path: string): boolean {
  if (!statOnDisk(root, path)) return false;
  rmSync(diskPath(root, path));
  try {
    for (let folder = folderOf(path); folder; folder = folderOf(folder)) rmdirSync(diskPath(root, folder));
  } catch (error) {
    if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'EBUSY')) throw error;
  }
  return true;
}
