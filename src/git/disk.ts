import {
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, toNamespacedPath } from 'node:path';
import { hasCode } from '../core/errors.js';
import { entersGitDirectory, foldersAbove, joinPath, pathBytes, pathFromBytes } from '../core/paths.js';
import { tooLarge } from './blobs.js';

// Reading below a root on disk without ever following a symlink.

export const IS_WINDOWS: boolean = process.platform === 'win32';

/** A path for `node:fs`. It is bytes because a file's name need not be UTF-8. Node then adds no long-path prefix. */
export function diskPath(root: string, path: string): Buffer {
  return pathBytes(toNamespacedPath(join(root, path)));
}

export function statOnDisk(root: string, path: string): Stats | undefined {
  try {
    return lstatSync(diskPath(root, path), { throwIfNoEntry: false });
  } catch (error) {
    if (hasCode(error, 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP')) return undefined;
    throw error;
  }
}

/** The first of a path's folders that is a symlink or a file. */
export function obstacleAbove(root: string, path: string): string | undefined {
  return foldersAbove(path).find(
    (folder) => folder !== '' && statOnDisk(root, folder)?.isDirectory() === false,
  );
}

/** Whether each name in an existing path is spelled as on disk. Windows and macOS also find other spellings. */
export function isSpelledAsOnDisk(root: string, path: string): boolean {
  if (!IS_WINDOWS && process.platform !== 'darwin') return true;
  const plain = (name: string): string => (IS_WINDOWS ? name : name.normalize());
  const folders = foldersAbove(path);
  return path.split('/').every((name, depth) => {
    const names = readdirSync(diskPath(root, folders[depth] ?? ''), 'buffer');
    return names.some((found) => plain(pathFromBytes(found)) === plain(name));
  });
}

const NOT_ON_WINDOWS = /[<>:"|?*\\]|[. ](?:\/|$)|(?:^|\/)(?:con|prn|aux|nul|com\d|lpt\d)(?:[./]|$)/i;

/** Whether this system can have a file of that name. On Windows, a backslash in one could even leave the root. */
export function isNameAllowed(path: string): boolean {
  return !IS_WINDOWS || !NOT_ON_WINDOWS.test(path);
}

/** A file's bytes, or a symlink's target. */
export function readOnDisk(root: string, path: string, maxSize: number = Infinity): Buffer {
  const file = diskPath(root, path);
  const stats = lstatSync(file);
  if (stats.size > maxSize) throw tooLarge(stats.size, maxSize);
  if (!stats.isSymbolicLink()) return readFileSync(file);
  return IS_WINDOWS ? Buffer.from(readlinkSync(file).replaceAll('\\', '/')) : readlinkSync(file, 'buffer');
}

/** The files and symlinks below a folder, without those that `skip` names and everything in them. */
export function listOnDisk(
  root: string,
  folder: string,
  skip: (path: string) => boolean = () => false,
): string[] {
  if (folder && (obstacleAbove(root, folder) || !statOnDisk(root, folder)?.isDirectory())) return [];
  return readdirSync(diskPath(root, folder), 'buffer').flatMap((name) => {
    const path = joinPath(folder, pathFromBytes(name));
    if (entersGitDirectory(path) || skip(path)) return [];
    return statOnDisk(root, path)?.isDirectory() ? listOnDisk(root, path, skip) : [path];
  });
}

/** A regular file's bytes, or undefined where it is anything else, too large or unreadable. */
export function readIfPlain(root: string, path: string, maxSize: number): Buffer | undefined {
  try {
    const stats = obstacleAbove(root, path) ? undefined : statOnDisk(root, path);
    return stats?.isFile() && stats.size <= maxSize ? readFileSync(diskPath(root, path)) : undefined;
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM', 'ENOENT')) return undefined;
    throw error;
  }
}

/** The path with symlinks resolved, as far as the path exists. */
export function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

/** The result of a read, or undefined if another process has removed the file meanwhile. */
export async function unlessGone<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}
