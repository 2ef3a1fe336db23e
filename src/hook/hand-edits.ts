import { saveCopy } from '../build/saved-copies.js';
import { rememberWritten, writtenByGalley } from '../build/written-files.js';
import { readOnDisk, statOnDisk } from '../git/disk.js';
import type { Repository } from '../git/repository.js';
import { splitRecords } from '../git/run.js';
import { isRegular, type Snapshot } from '../git/snapshot.js';
import { listIndex } from '../git/stored.js';
import { assertWritable, type FileWrite, type Writes } from '../git/write.js';
import type { Commit } from './commit.js';
import { assertNotStashed } from './hook-manager-stash.js';

type Place = Pick<Commit, 'repository' | 'root' | 'cache'>;

/** Saves whatever the writes would destroy, notes them as Galley's own, and returns what the user should be told. */
export async function saveHandEdits(commit: Commit, writes: Writes): Promise<string[]> {
  assertWritable(commit.root, writes);
  await assertNotStashed(commit.repository, writes);
  const versions = await versionsAtRisk(
    commit,
    new Set([...writes.files.map(({ path }) => path), ...writes.removals]),
  );
  return saveUnlessBuilt(commit, versions, writes);
}

/** The same for writes that go to the disk alone. */
export async function saveHandEditsOnDisk(
  place: Place,
  { entries }: Snapshot,
  writes: Writes,
): Promise<string[]> {
  const staged = new Map((await listIndex(place.repository)).entries.map(({ path, id }) => [path, id]));
  const versions = writes.files
    .filter(({ path }) => entries.has(path) && entries.get(path)?.id !== staged.get(path))
    .map(({ path }) => ({ path, bytes: readOnDisk(place.root, path) }));
  return saveUnlessBuilt(place, versions, writes);
}

function saveUnlessBuilt(
  { repository, cache }: Place,
  versions: readonly FileWrite[],
  { files }: Writes,
): string[] {
  const fresh = new Map(files.map(({ path, bytes }) => [path, bytes]));
  const wasBuilt = writtenByGalley(cache);
  const edits = versions.filter(
    (version) => !fresh.get(version.path)?.equals(version.bytes) && !wasBuilt(version),
  );
  const copies = new Map(edits.map(({ path, bytes }) => [saveCopy(repository, path, bytes), path]));
  rememberWritten(cache, files);
  return [...copies].map(
    ([copy, path]) => `${path} is a derived file, but was edited by hand. A copy is saved at ${copy}`,
  );
}

/** The versions of the paths, staged or on disk, that no commit holds. */
async function versionsAtRisk(commit: Commit, paths: ReadonlySet<string>): Promise<FileWrite[]> {
  const versions = [
    ...commit.indexes.map((index) => stagedEdits(commit, index, paths)),
    unstagedEdits(commit, paths),
  ];
  return (await Promise.all(versions)).flat();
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
