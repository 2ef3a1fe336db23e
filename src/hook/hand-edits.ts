import { readOnDisk, statOnDisk } from '../git/disk.js';
import type { Repository } from '../git/repository.js';
import { splitRecords } from '../git/run.js';
import { isRegular } from '../git/snapshot.js';
import { listIndex } from '../git/stored.js';
import { assertWritable, type FileWrite, type Writes } from '../git/write.js';
import type { Commit } from './commit.js';
import { assertNotPutAside } from './put-aside.js';
import { saveCopy } from './saved.js';
import { rememberWritten, writtenByGalley } from './written.js';

/** Saves whatever the writes would destroy, notes them as Galley's own, and returns what the user should be told. */
export async function saveHandEdits(commit: Commit, writes: Writes): Promise<string[]> {
  assertWritable(commit.root, writes);
  await assertNotPutAside(commit.repository, writes);
  const edits = await findHandEdits(commit, writes);
  const copies = new Map(edits.map(({ path, bytes }) => [saveCopy(commit.repository, path, bytes), path]));
  rememberWritten(commit.cache, writes.files);
  return [...copies].map(
    ([copy, path]) => `${path} is a derived file, but was edited by hand. A copy is saved at ${copy}`,
  );
}

/** The versions, staged or on disk, that the writes would destroy: no commit holds them, and no build made them. */
async function findHandEdits(commit: Commit, { files, removals }: Writes): Promise<FileWrite[]> {
  const fresh = new Map(files.map(({ path, bytes }) => [path, bytes]));
  const paths = new Set([...fresh.keys(), ...removals]);
  const versions = await Promise.all([
    ...commit.indexes.map((index) => stagedEdits(commit, index, paths)),
    unstagedEdits(commit, paths),
  ]);
  const wasBuilt = writtenByGalley(commit.cache);
  return versions
    .flat()
    .filter((version) => !fresh.get(version.path)?.equals(version.bytes) && !wasBuilt(version));
}

async function stagedEdits(
  { staged, parents }: Commit,
  index: Repository,
  paths: ReadonlySet<string>,
): Promise<FileWrite[]> {
  const edited = (await listIndex(index)).entries.filter(
    (entry) =>
      paths.has(entry.path) &&
      isRegular(entry) &&
      !parents.some(({ entries }) => entries.get(entry.path)?.id === entry.id),
  );
  return Promise.all(
    edited.map(async (entry) => ({ path: entry.path, bytes: await staged.read(entry, Infinity) })),
  );
}

/** The files on disk, among the paths, that are not as the index has them. */
export async function unstagedEdits(
  { repository, root, staged }: Commit,
  paths: ReadonlySet<string>,
): Promise<FileWrite[]> {
  // Git knows which differences are only its own conversions, but not of a file that it was told to overlook.
  // C docs/manual.html where it is modified; a lower-case letter or S where it is overlooked
  const listing = await repository.git(['ls-files', '-z', '-v', '--cached', '--modified']);
  const suspect = new Set(
    splitRecords(listing).flatMap((record) => (record.startsWith('H') ? [] : record.slice(2))),
  );
  const onDisk = [...paths]
    .filter((path) => (suspect.has(path) || !staged.entries.has(path)) && statOnDisk(root, path))
    .map(async (path) => {
      const bytes = readOnDisk(root, path);
      const isAsStaged = staged.entries.has(path) && bytes.equals(await staged.read(path, Infinity));
      return isAsStaged ? [] : [{ path, bytes }];
    });
  return (await Promise.all(onDisk)).flat();
}
