import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { mapInBatches } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { tooLarge } from './blobs.js';
import { isInLfs, type LfsPointer, MAX_POINTER_SIZE, parseLfsPointer } from './lfs.js';
import type { Repository } from './repository.js';
import { type Entry, isRegular, type Snapshot } from './snapshot.js';
import type { ContentSource, Unavailable } from './submodule-source.js';

/** The files of a snapshot that are kept in Git LFS. Those of its submodules are not among them. */
export async function listLfsFiles(snapshot: Snapshot): Promise<(LfsPointer & { readonly path: string })[]> {
  const entries = [...snapshot.entries.values()].filter(
    (entry) => isRegular(entry) && isInLfs(snapshot.attributes(entry.path)),
  );
  const files = await mapInBatches(entries, async (entry: Entry) => {
    try {
      const pointer = parseLfsPointer(await snapshot.readBlob(entry, MAX_POINTER_SIZE));
      return pointer ? { path: entry.path, ...pointer } : [];
    } catch (error) {
      // The file was committed whole, before the attribute was set.
      if (error instanceof LimitError) return [];
      throw error;
    }
  });
  return files.flat();
}

/** The content behind a pointer, checked against its size and hash. Past `maxSize` it throws a `LimitError`. */
export async function readLfsContent(
  source: ContentSource,
  repository: Repository,
  { path, ...pointer }: LfsPointer & { readonly path: string },
  maxSize: number,
): Promise<Buffer | Unavailable> {
  const found = await source.findLfsObject(repository, pointer, path);
  if ('reason' in found) return found;
  if (pointer.size > maxSize) throw tooLarge(pointer.size, maxSize);
  const stats = statSync(found.file, { throwIfNoEntry: false });
  const bytes = stats?.isFile() && stats.size === pointer.size ? readFileSync(found.file) : undefined;
  if (bytes && createHash('sha256').update(bytes).digest('hex') === pointer.oid) return bytes;
  return {
    reason: 'The copy of its content does not match its hash. Run "git lfs fsck", then "git lfs pull".',
  };
}
