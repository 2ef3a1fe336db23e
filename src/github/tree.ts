import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mapInBatches } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import { foldersAbove, whyUnwritable } from '../core/paths.js';
import type { Repository } from '../git/repository.js';
import { joinRecords } from '../git/run.js';
import { blobId, isRegular, MODES, type Snapshot } from '../git/snapshot.js';
import type { Writes } from '../git/write.js';

interface Blob {
  readonly path: string;
  readonly mode: typeof MODES.file | typeof MODES.executable;
  readonly id: string;
  readonly bytes: Buffer;
}

/** A tree that is in the clone, and how it differs from its parent's. */
export interface NewTree {
  readonly id: string;
  readonly blobs: readonly Blob[];
  readonly removals: readonly string[];
}

/** A commit that is yet to be made. */
export interface PlannedCommit {
  readonly branch: string;
  /** Where the branch was seen to be, or undefined where it did not exist. If it has moved since, nothing is done. */
  readonly from: string | undefined;
  /** An empty snapshot for the first commit of a branch. */
  readonly parent: Snapshot;
  readonly tree: NewTree;
  readonly message: string;
}

/** Stores the tree that the writes make of a commit, touching no index, ref or file. Undefined: they change nothing. */
export async function writeTree(
  repository: Repository,
  parent: Snapshot,
  writes: Writes,
): Promise<NewTree | undefined> {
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

  const stream = blobs.flatMap(({ bytes }) => [Buffer.from(`blob\ndata ${bytes.length}\n`), bytes]);
  await repository.git(['fast-import', '--quiet'], { input: Buffer.concat(stream) });
  const records = [
    ...removals.map((path) => `0 ${parent.entries.get(path)?.id}\t${path}`),
    ...blobs.map(({ mode, id, path }) => `${mode} ${id}\t${path}`),
  ];
  return { id: await editTree(repository, parent.commit, records), blobs, removals };
}

async function editTree(
  repository: Repository,
  commit: string | undefined,
  records: string[],
): Promise<string> {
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
