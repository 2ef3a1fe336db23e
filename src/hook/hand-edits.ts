import { type PlannedWrites, saveBeforeWriting } from '../build/write-policy.js';
import { GalleyError } from '../core/errors.js';
import { isInLfs } from '../git/lfs.js';
import { gitValue, type Repository } from '../git/repository.js';
import { isRegular } from '../git/snapshot.js';
import { listIndex } from '../git/stored.js';
import type { FileWrite } from '../git/write.js';
import type { Commit } from './commit.js';
import { assertNotStashed } from './hook-manager-stash.js';

/** Saves whatever the writes would destroy, on disk or in an index, and returns what the user should be told. */
export async function saveHandEdits(commit: Commit, writes: PlannedWrites): Promise<string[]> {
  await assertNotStashed(commit.repository, writes);
  await assertLfsIsSetUp(commit, writes);
  const paths = new Set([...writes.files.map(({ path }) => path), ...writes.removals]);
  const staged = await Promise.all(commit.indexes.map((index) => findStagedEdits(commit, index, paths)));
  return saveBeforeWriting(commit, writes, staged);
}

/** Without Git LFS, git would silently stage the file itself in place of its pointer. */
async function assertLfsIsSetUp({ repository, staged }: Commit, { files }: PlannedWrites): Promise<void> {
  const file = files.find(({ path }) => isInLfs(staged.attributes(path)));
  if (!file || (await gitValue(repository, ['config', '--get-regexp', '^filter\\.lfs\\.(clean|process)$'])))
    return;
  throw new GalleyError(
    `${file.path} is kept in Git LFS, which is not set up in this clone, so Galley cannot refresh it. Run "git lfs install".`,
  );
}

/** The staged versions of the paths that no parent commit holds. */
async function findStagedEdits(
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
