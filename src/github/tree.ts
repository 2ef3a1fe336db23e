import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mapInBatches } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import { foldersAbove, whyUnwritable } from '../core/paths.js';
import { withoutFilteredFiles } from '../git/filters.js';
import type { Repository } from '../git/repository.js';
import { joinRecords } from '../git/run.js';
import { blobId, isRegular, MODES, type Snapshot } from '../git/snapshot.js';
import type { Writes } from '../git/write.js';
import type { Remote } from './remote.js';

interface Blob {
  readonly path: string;
  readonly mode: typeof MODES.file | typeof MODES.executable;
  readonly id: string;
  readonly bytes: Buffer;
}

/** How a tree differs from its parent's. */
export interface TreeChanges {
  readonly blobs: readonly Blob[];
  readonly removals: readonly string[];
}

/** A tree that is in the clone. */
export interface NewTree {
  readonly id: string;
  /** Absent for the result of a merge. */
  readonly changes?: TreeChanges;
}

/** A commit that is yet to be made. */
export interface PlannedCommit {
  readonly branch: string;
  /** Where the branch was seen to be, or undefined where it did not exist. If it has moved since, nothing is done. */
  readonly from: string | undefined;
  /** An empty snapshot for the first commit of a branch. */
  readonly parent: Snapshot;
  /** The second parent of a merge commit. */
  readonly merged?: string;
  readonly tree: NewTree;
  readonly message: string;
}

export function parentsOf({ parent, merged }: PlannedCommit): string[] {
  return [parent.commit, merged].filter((commit) => commit !== undefined);
}

/**
 * Stores the tree that the writes make of a commit, and touches no index, ref or file. Returns undefined if they
 * change nothing. A file in Git LFS, or with another filter, stays as it is, with a warning.
 */
export async function writeTree(
  { warn }: Pick<Remote, 'warn'>,
  repository: Repository,
  parent: Snapshot,
  wanted: Writes,
): Promise<Required<NewTree> | undefined> {
  const { writes, left } = withoutFilteredFiles(parent, wanted);
  for (const { path, reason } of left)
    warn?.(
      `Galley did not commit ${path}, since ${reason}. Update that file in a clone, and commit it there.`,
    );
  assertCommittable(parent, writes);
  const all = await mapInBatches(
    writes.files,
    async ({ path, bytes: content, executable }): Promise<Blob> => {
      // Bytes that have come from a worker are a plain Uint8Array.
      const bytes = await parent.toBlob(path, Buffer.from(content));
      const mode =
        (executable ?? parent.entries.get(path)?.mode === 'executable') ? MODES.executable : MODES.file;
      return { path, mode, id: blobId(bytes, repository.hashAlgorithm), bytes };
    },
  );
  const blobs = all.filter(({ path, id, mode }) => {
    const old = parent.entries.get(path);
    return old?.id !== id || MODES[old.mode] !== mode;
  });
  const removals = writes.removals.filter((path) => parent.entries.has(path));
  if (blobs.length + removals.length === 0) return undefined;

  await storeBlobs(
    repository,
    blobs.map(({ bytes }) => bytes),
  );
  const id = await editTree(repository, parent, blobs, removals);
  return { id, changes: { blobs, removals } };
}

export async function storeBlobs(repository: Repository, blobs: readonly Buffer[]): Promise<void> {
  const stream = blobs.flatMap((bytes) => [Buffer.from(`blob\ndata ${bytes.length}\n`), bytes]);
  await repository.git(['fast-import', '--quiet'], { input: Buffer.concat(stream) });
}

/** Stores a commit's tree with some entries set and some removed, and returns its id. `mode` is octal. */
export async function editTree(
  repository: Repository,
  { commit, entries }: Snapshot,
  changed: readonly { readonly path: string; readonly mode: string; readonly id: string }[],
  removals: readonly string[],
): Promise<string> {
  const records = [
    ...removals.map((path) => `0 ${entries.get(path)?.id}\t${path}`),
    ...changed.map(({ mode, id, path }) => `${mode} ${id}\t${path}`),
  ];
  const folder = await mkdtemp(join(tmpdir(), 'galley-index-'));
  const env = { GIT_INDEX_FILE: join(folder, 'index') };
  try {
    await repository.git(['read-tree', commit ?? '--empty'], { env });
    await repository.git(['update-index', '-z', '--index-info'], { env, input: joinRecords(records) });
    return (await repository.git(['write-tree'], { env })).toString().trim();
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Git would put a file in the place of a folder, a symlink or a submodule without a word. */
function assertCommittable({ entries }: Snapshot, { files, removals }: Writes): void {
  const removed = new Set(removals);
  const staying = new Map([...entries].filter(([path]) => !removed.has(path)));
  const folders = new Set([...staying.keys()].flatMap(foldersAbove));
  const whyBlocked = (path: string): string | undefined => {
    const above = foldersAbove(path).find((folder) => staying.has(folder));
    const entry = staying.get(path);
    if (above) return `needs a folder where ${above} is`;
    if (entry && !isRegular(entry)) return `is a ${entry.mode}`;
    return folders.has(path) ? 'is a folder' : undefined;
  };
  for (const path of [...files.map((file) => file.path), ...removals]) {
    const reason = whyUnwritable(path) ?? (removed.has(path) ? undefined : whyBlocked(path));
    if (reason) throw new GalleyError(`Cannot commit ${path}: it ${reason}. Nothing was committed.`);
  }
}
