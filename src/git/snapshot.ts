import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { getOrCreate } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { folderOf, joinPath, pathFromBytes, resolvePath } from '../core/paths.js';
import { type Attributes, attributesFrom } from './attributes.js';
import { checkIn, checkOut } from './checkout.js';
import { createLfsPointer, isInLfs, parseLfsPointer, readLocalLfsContent } from './lfs.js';
import type { Repository } from './repository.js';

export const MODES = {
  file: '100644',
  executable: '100755',
  symlink: '120000',
  submodule: '160000',
} as const;
type Mode = keyof typeof MODES;

export interface Entry {
  readonly path: string;
  readonly mode: Mode;
  /** The id that git gives the content, or would give it. */
  readonly id: string;
}

/** Where a path leads once symlinks are followed. */
export type Resolution = (
  | { readonly kind: 'file'; readonly entry: Entry }
  | { readonly kind: 'missing' | 'submodule' | 'outside'; readonly path: string }
) & {
  /** Why the real content could not be had, in whole sentences. */
  readonly reason?: string;
};

/** What each kind of snapshot supplies. */
export interface Tree {
  readonly kind: 'commit' | 'index' | 'work-tree' | 'folder';
  readonly repository?: Repository;
  /** The commit itself, or HEAD for the index and the work tree. */
  readonly commit?: string;
  readonly entries: ReadonlyMap<string, Entry>;
  /** The content as git stores it. */
  readBlob(entry: Entry, maxSize: number): Promise<Buffer>;
  /** Whether git keeps the path. In a work tree, some entries are untracked. */
  isTracked(path: string): boolean;
  /** A git-ignored file that is on disk, and so in no listing. */
  findIgnored?(path: string): Promise<Entry | undefined>;
}

/** An immutable view of a tree. Nothing outside it can be read through it. */
export interface Snapshot extends Tree {
  attributes(path: string): Attributes;
  /**
   * The file as `.gitattributes` would check it out; for a symlink, its target. A file in Git LFS gives its content
   * if this clone has that, and else its pointer.
   */
  read(path: string | Entry, maxSize?: number): Promise<Buffer>;
  /** Follows symlinks. `exists` names files that lie over the snapshot, where the search ends as 'missing'. */
  resolve(path: string, exists?: (path: string) => boolean): Promise<Resolution>;
  /** The blob that git would store for these bytes at this path. */
  toBlob(path: string, bytes: Buffer): Promise<Buffer>;
}

const MAX_SYMLINKS = 40;
const MODE_NAMES = new Map<string, Mode>(Object.entries(MODES).map(([name, octal]) => [octal, name as Mode]));

export function modeOf(octal: string): Mode {
  return MODE_NAMES.get(octal) ?? 'file';
}

export function isRegular({ mode }: Entry): boolean {
  return mode === 'file' || mode === 'executable';
}

export function blobId(blob: Buffer, algorithm = 'sha1'): string {
  return createHash(algorithm).update(`blob ${blob.length}\0`).update(blob).digest('hex');
}

/** The regular files of one name, such as `.editorconfig`, in any folder. */
export function entriesNamed(entries: ReadonlyMap<string, Entry>, name: string): Entry[] {
  const ending = `/${name}`;
  return [...entries.values()].filter(
    (entry) => (entry.path === name || entry.path.endsWith(ending)) && isRegular(entry),
  );
}

export async function readAttributeFiles(
  tree: Pick<Tree, 'entries' | 'readBlob'>,
): Promise<Map<string, Buffer>> {
  const files = entriesNamed(tree.entries, '.gitattributes').map(
    async (entry) => [entry.path, await tree.readBlob(entry, LIMITS.fileSize)] as const,
  );
  return new Map(await Promise.all(files));
}

export async function createSnapshot(tree: Tree, known?: Snapshot['attributes']): Promise<Snapshot> {
  const attributes = known ?? attributesFrom(await readAttributeFiles(tree));
  const targets = new Map<string, Promise<string>>();
  const targetOf = (link: Entry): Promise<string> =>
    getOrCreate(targets, link.path, () => tree.readBlob(link, LIMITS.fileSize).then(pathFromBytes));

  return {
    ...tree,
    attributes,

    async read(path, maxSize = LIMITS.fileSize) {
      const entry = typeof path === 'string' ? tree.entries.get(path) : path;
      if (!entry) throw new GalleyError(`There is no file ${path}.`);
      const blob = await tree.readBlob(entry, maxSize);
      if (entry.mode === 'symlink') return blob;
      const pointer = parseLfsPointer(blob);
      if (!pointer) return checkOut(blob, attributes(entry.path));
      if (!tree.repository || !isInLfs(attributes(entry.path))) return blob;
      return readLocalLfsContent(tree.repository, entry.path, pointer, maxSize) ?? blob;
    },

    async resolve(start, exists) {
      let path = start;
      for (let hops = 0; hops < MAX_SYMLINKS && !exists?.(path); hops++) {
        const entry = firstEntryOn(tree.entries, path) ?? (await tree.findIgnored?.(path));
        if (!entry || (isRegular(entry) && entry.path !== path)) break;
        if (isRegular(entry)) return { kind: 'file', entry };
        if (entry.mode === 'submodule') return { kind: 'submodule', path: entry.path };
        const target = resolvePath(folderOf(entry.path), await targetOf(entry));
        if (target === undefined) return { kind: 'outside', path: entry.path };
        path = joinPath(target, posix.relative(`/${entry.path}`, `/${path}`));
      }
      return { kind: 'missing', path };
    },

    async toBlob(path, bytes) {
      const entry = tree.isTracked(path) ? tree.entries.get(path) : undefined;
      if (tree.repository && isInLfs(attributes(path))) return toLfsBlob(tree.repository, bytes, entry?.id);
      return checkIn(bytes, attributes(path), { stored: entry && (() => tree.readBlob(entry, Infinity)) });
    },
  };
}

/** The pointer for some content, unless the content itself was committed, as it is where Git LFS is not installed. */
export function toLfsBlob(
  { hashAlgorithm }: Repository,
  content: Buffer,
  storedId: string | undefined,
): Buffer {
  return blobId(content, hashAlgorithm) === storedId ? content : createLfsPointer(content);
}

/** The entry at a path, or the symlink or submodule that stands where one of its folders would. */
function firstEntryOn(entries: ReadonlyMap<string, Entry>, path: string): Entry | undefined {
  for (let part = path; part; part = folderOf(part)) {
    const entry = entries.get(part);
    if (entry) return entry;
  }
  return undefined;
}

/** The file that a path leads to, through symlinks, where there is one. */
export async function readIfPresent(snapshot: Snapshot, path: string): Promise<Buffer | undefined> {
  const found = await snapshot.resolve(path);
  return found.kind === 'file' ? snapshot.read(found.entry) : undefined;
}

/** The paths that differ between two snapshots: added, deleted or edited. */
export function changedPaths(before: Snapshot, after: Snapshot): Set<string> {
  const changed = new Set([...before.entries.keys()].filter((path) => !after.entries.has(path)));
  for (const { path, id, mode } of after.entries.values()) {
    const old = before.entries.get(path);
    if (old?.id !== id || old.mode !== mode) changed.add(path);
  }
  return changed;
}
