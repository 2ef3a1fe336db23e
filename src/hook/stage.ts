import { uninterrupted } from '../build/uninterrupted.js';
import type { Repository } from '../git/repository.js';
import { joinRecords, splitRecords } from '../git/run.js';
import { blobId, MODES, type Snapshot } from '../git/snapshot.js';
import { storeBlobs } from '../git/store.js';
import { applyWrites, type FileWrite, type Writes } from '../git/write.js';
import type { Commit } from './commit.js';

/**
 * Puts files on disk and into each index. Every step is whole or not at all, and they come in an order that
 * leaves git usable wherever it stops: the objects, the disk, the index.
 */
export async function stageWrites(
  { repository, root, staged, indexes }: Commit,
  writes: Writes,
): Promise<void> {
  // Only git can run a filter such as Git LFS, and it reads the file from disk.
  const filteredPaths = await findFilteredPaths(repository, writes.files);
  const isFiltered = ({ path }: FileWrite): boolean => filteredPaths.has(path);
  const filtered = writes.files.filter(isFiltered).map(({ path }) => path);
  const records = [
    ...writes.removals.map((path) => `0 ${staged.entries.get(path)?.id}\t${path}`),
    ...(await storeFiles(
      repository,
      staged,
      writes.files.filter((file) => !isFiltered(file)),
    )),
  ];
  await uninterrupted(() => applyWrites(root, writes));
  for (const index of indexes) {
    await index.git(['update-index', '-z', '--index-info'], { input: joinRecords(records) });
    if (filtered.length > 0)
      await index.git(['update-index', '--add', '-z', '--stdin'], { input: joinRecords(filtered) });
  }
}

/** Git is asked, since a filter may also be set in the user's own attribute files. */
async function findFilteredPaths(repository: Repository, files: readonly FileWrite[]): Promise<Set<string>> {
  if (files.length === 0) return new Set();
  const input = joinRecords(files.map(({ path }) => path));
  // Three records for each path: the path, `filter`, and its value.
  const records = splitRecords(await repository.git(['check-attr', '-z', '--stdin', 'filter'], { input }));
  const isFilter = (value = 'unset'): boolean => !['unspecified', 'unset', 'set'].includes(value);
  return new Set(records.filter((_, index) => index % 3 === 0 && isFilter(records[index + 2])));
}

/** Stores the exact bytes, whatever the user's `core.autocrlf`, and gives the record of each for the index. */
async function storeFiles(
  repository: Repository,
  staged: Snapshot,
  files: readonly FileWrite[],
): Promise<string[]> {
  const blobs = await Promise.all(
    files.map(async (file) => ({ ...file, blob: await staged.toBlob(file.path, file.bytes) })),
  );
  await storeBlobs(
    repository,
    blobs.map(({ blob }) => blob),
  );
  return blobs.map(({ path, blob, executable = staged.entries.get(path)?.mode === 'executable' }) => {
    return `${MODES[executable ? 'executable' : 'file']} ${blobId(blob, repository.hashAlgorithm)}\t${path}`;
  });
}
