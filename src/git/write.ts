import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { GalleyError, hasCode } from '../core/errors.js';
import { folderOf, foldersAbove, joinPath, pathFromBytes, whyUnwritable } from '../core/paths.js';
import {
  diskPath,
  IS_WINDOWS,
  isNameAllowed,
  isSpelledAsOnDisk,
  obstacleAbove,
  readOnDisk,
  statOnDisk,
} from './disk.js';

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
  const removed = new Set(removals);
  for (const path of [...files.map((file) => file.path), ...removals]) {
    const reason = whyUnwritable(path) ?? whyBlocked(root, path, removed);
    if (reason) throw new GalleyError(`Cannot write ${path}: it ${reason}. Nothing was written.`);
  }
}

/**
 * Why the disk does not let a path be written without following a symlink or replacing a folder. Files that are
 * `removed` first are not in the way, so a file may become a folder, and a folder a file.
 */
export function whyBlocked(
  root: string,
  path: string,
  removed: ReadonlySet<string> = new Set(),
): string | undefined {
  if (!isNameAllowed(path)) return 'has a name that Windows does not allow';
  const obstacle = obstacleAbove(root, path) ?? path;
  const stats = statOnDisk(root, obstacle);
  if (stats?.isSymbolicLink())
    return obstacle === path ? 'is a symlink' : `goes through the symlink ${obstacle}`;
  if (obstacle !== path)
    return removed.has(obstacle) ? undefined : `needs a folder where the file ${obstacle} is`;
  if (!stats) return undefined;
  if (stats.isFile()) {
    const isFree =
      isSpelledAsOnDisk(root, path) || [...removed].some((gone) => gone.toLowerCase() === path.toLowerCase());
    return isFree ? undefined : 'differs only in case from a file that is there';
  }
  return !removed.has(path) && isEmptiedBy(root, path, removed) ? undefined : 'is a folder';
}

function isEmptiedBy(root: string, folder: string, removed: ReadonlySet<string>): boolean {
  if (!statOnDisk(root, folder)?.isDirectory()) return false;
  const paths = readdirSync(diskPath(root, folder), 'buffer').map((name) =>
    joinPath(folder, pathFromBytes(name)),
  );
  return paths.length > 0 && paths.every((path) => removed.has(path) || isEmptiedBy(root, path, removed));
}

/**
 * Applies the writes below `root`, and returns the paths that it changed. Every file is written under a temporary
 * name before any is put in place, so a full disk leaves everything as it was.
 */
export function applyWrites(root: string, writes: Writes): string[] {
  assertWritable(root, writes);
  return writeAndRemove(root, writes);
}

/** Writes one file whole or not at all, unless it is already as it should be. */
export function writeFile(root: string, file: FileWrite): boolean {
  return writeAndRemove(root, { files: [file], removals: [] }).length > 0;
}

function writeAndRemove(root: string, { files, removals }: Writes): string[] {
  const drafts: { path: string; draft: Buffer }[] = [];
  const untouched = 'Nothing was written.';
  try {
    for (const file of files) {
      const { path } = file;
      namingFile(`write ${path}`, untouched, () => {
        if (isAsWanted(root, file)) return;
        mkdirSync(root, { recursive: true });
        const folder = foldersAbove(path).findLast((above) => statOnDisk(root, above)?.isDirectory()) ?? '';
        const draft = diskPath(root, joinPath(folder, `.galley-${randomBytes(6).toString('hex')}`));
        drafts.push({ path, draft });
        writeDraft(root, file, draft);
      });
    }
    const removed = removals.filter((path) => namingFile(`remove ${path}`, '', () => removeFile(root, path)));
    for (const { path, draft } of drafts) {
      namingFile(`write ${path}`, '', () => {
        mkdirSync(diskPath(root, folderOf(path)), { recursive: true });
        renameWithRetries(draft, diskPath(root, path));
      });
    }
    return [...removed, ...drafts.splice(0).map(({ path }) => path)];
  } finally {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
  }
}

/** The mode of the file at the path, if the write is to keep it. */
function modeToKeep(root: string, { path, executable }: FileWrite): number | undefined {
  const old = statOnDisk(root, path);
  // No file on Windows has the executable bit.
  const isKept =
    old?.isFile() && (IS_WINDOWS || executable === undefined || executable === Boolean(old.mode & 0o100));
  return isKept ? old?.mode : undefined;
}

function isAsWanted(root: string, file: FileWrite): boolean {
  const { path, bytes } = file;
  const isAlike = modeToKeep(root, file) !== undefined && statOnDisk(root, path)?.size === bytes.length;
  return isAlike && isSpelledAsOnDisk(root, path) && readOnDisk(root, path).equals(bytes);
}

function writeDraft(root: string, file: FileWrite, draft: Buffer): void {
  writeFileSync(draft, file.bytes, { mode: file.executable ? 0o777 : 0o666, flag: 'wx' });
  const mode = modeToKeep(root, file);
  if (mode !== undefined) chmodSync(draft, mode);
}

/** On Windows, a virus scanner holds a new file open for a moment. */
function renameWithRetries(from: Buffer, to: Buffer, retries: number = IS_WINDOWS ? 5 : 0): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (retries === 0 || !hasCode(error, 'EPERM', 'EBUSY', 'EACCES')) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    renameWithRetries(from, to, retries - 1);
  }
}

/** Node's own message names the temporary file, or no file at all. */
function namingFile<T>(action: string, outcome: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Error && 'errno' in error)) throw error;
    const [code, cause] = getSystemErrorMap().get(Number(error.errno)) ?? ['unknown', error.message];
    throw new GalleyError(`Cannot ${action}: ${cause} (${code}). ${outcome}`.trimEnd(), { cause: error });
  }
}

/** Removes a file, and as git does, the folders that this leaves empty. */
function removeFile(root: string, path: string): boolean {
  if (!statOnDisk(root, path)) return false;
  rmSync(diskPath(root, path));
  try {
    for (let folder = folderOf(path); folder; folder = folderOf(folder)) rmdirSync(diskPath(root, folder));
  } catch (error) {
    if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'EBUSY', 'EACCES', 'EPERM')) throw error;
  }
  return true;
}
