import { once } from '../core/collections.js';
import { hasCode } from '../core/errors.js';
import { compareText } from '../core/finding.js';
import { LIMITS } from '../core/limits.js';
import { entersGitDirectory } from '../core/paths.js';
import { attributesFrom } from './attributes.js';
import { checkIn } from './checkout.js';
import { isSpelledAsOnDisk, listOnDisk, obstacleAbove, readOnDisk, statOnDisk } from './disk.js';
import { hasOtherFilter } from './filters.js';
import { isInLfs } from './lfs.js';
import { findCommit, gitValue, type Repository } from './repository.js';
import {
  blobId,
  createSnapshot,
  type Entry,
  isRegular,
  readAttributeFiles,
  type Snapshot,
  type Tree,
  toLfsBlob,
} from './snapshot.js';
import { listIndex, readStored } from './stored.js';

/**
 * The files on disk that git does not ignore. Each is read as git would store it and check it out again, so
 * the answer is the one that the commit will get, whatever the user's `core.autocrlf`.
 */
export async function openWorkTree(repository: Repository): Promise<Snapshot> {
  const [{ entries, conflicts, changed }, commit] = await Promise.all([
    listIndex(repository, { withDisk: true }),
    findCommit(repository, 'HEAD'),
  ]);
  return overlayDisk(repository.root ?? '', [...changed, ...conflicts], {
    repository,
    commit,
    staged: entries,
  });
}

/** A plain folder outside git. */
export function openFolder(root: string): Promise<Snapshot> {
  return overlayDisk(
    root,
    listOnDisk(root, '', (path) => /(?:^|\/)node_modules$/.test(path)),
    { staged: [] },
  );
}

async function overlayDisk(
  root: string,
  changed: readonly string[],
  { repository, commit, staged }: { repository?: Repository; commit?: string; staged: readonly Entry[] },
): Promise<Snapshot> {
  const tracked = new Map(staged.map((entry) => [entry.path, entry]));
  const entries = new Map(tracked);
  const isStored = (entry: Entry): boolean => tracked.get(entry.path) === entry;
  const readRaw: Tree['readBlob'] = async (entry, maxSize) =>
    repository && isStored(entry)
      ? readStored(repository, entry, maxSize)
      : readOnDisk(root, entry.path, maxSize);

  const setting = (name: string): (() => Promise<string | undefined>) =>
    once(async () => repository && gitValue(repository, ['config', '--get', name]));
  const [autocrlf, fileMode] = [setting('core.autocrlf'), setting('core.fileMode')];
  // On some file systems every file is executable, or none. Git then keeps the mode that it knows.
  const withTrustedMode = async (entry: Entry): Promise<Entry> => {
    const known: Entry = { ...entry, mode: tracked.get(entry.path)?.mode ?? 'file' };
    const differs = known.mode !== entry.mode && isRegular(known) && isRegular(entry);
    return differs && /^(?:false|no|off|0)$/i.test((await fileMode()) ?? '') ? known : entry;
  };

  const pending = new Set(changed.filter((path) => tracked.get(path)?.mode !== 'submodule'));
  for (const path of pending) {
    const entry = obstacleAbove(root, path) ? undefined : statEntry(root, path);
    if (entry) entries.set(path, await withTrustedMode(entry));
    else entries.delete(path);
  }
  const attributeFiles = await readAttributeFiles({ entries, readBlob: readRaw });
  const attributes = attributesFrom(attributeFiles);

  const readBlob: Tree['readBlob'] = async (entry, maxSize) => {
    const bytes = await readRaw(entry, maxSize);
    if (isStored(entry) || !isRegular(entry)) return bytes;
    const stored = tracked.get(entry.path);
    if (repository && isInLfs(attributes(entry.path))) return toLfsBlob(repository, bytes, stored?.id);
    return checkIn(bytes, attributes(entry.path), {
      autocrlf: bytes.includes('\r\n') && /^(?:true|yes|on|1|input)$/i.test((await autocrlf()) ?? ''),
      stored: stored && (() => readRaw(stored, Infinity)),
    });
  };
  const identify = async (entry: Entry): Promise<Entry> => {
    if ((statOnDisk(root, entry.path)?.size ?? Infinity) > LIMITS.fileSize) return entry;
    try {
      return { ...entry, id: blobId(await readBlob(entry, Infinity), repository?.hashAlgorithm) };
    } catch (error) {
      // A file that we may not read matters only once something needs it.
      if (hasCode(error, 'EACCES', 'EPERM')) return entry;
      throw error;
    }
  };

  const usesFilters = [...attributeFiles.values()].some((bytes) => bytes.includes('filter'));
  for (const entry of entries.values()) {
    // The blob of a filtered file may be encrypted, and its real content is on disk. An LFS pointer leads there.
    const isFiltered = usesFilters && isStored(entry) && hasOtherFilter(attributes(entry.path));
    const onDisk = isFiltered ? statEntry(root, entry.path) : pending.has(entry.path) && entry;
    if (onDisk) entries.set(entry.path, await identify(onDisk));
  }

  const findIgnored = async (path: string): Promise<Entry | undefined> => {
    const entry = entersGitDirectory(path) ? undefined : statEntry(root, obstacleAbove(root, path) ?? path);
    return entry && isSpelledAsOnDisk(root, entry.path) ? identify(entry) : undefined;
  };
  const tree: Tree = {
    kind: repository ? 'work-tree' : 'folder',
    repository,
    commit,
    entries: new Map([...entries].sort(([a], [b]) => compareText(a, b))),
    readBlob,
    isTracked: (path) => tracked.has(path),
    findIgnored,
  };
  return createSnapshot(tree, attributes);
}

/** An entry for what is on disk. Until its content is hashed, its size and time serve as its id. */
function statEntry(root: string, path: string): Entry | undefined {
  const stats = statOnDisk(root, path);
  if (!stats || !(stats.isFile() || stats.isSymbolicLink())) return undefined;
  const regular = stats.mode & 0o100 ? 'executable' : 'file';
  return { path, mode: stats.isSymbolicLink() ? 'symlink' : regular, id: `${stats.size}:${stats.ctimeMs}` };
}
