import { joinPath } from '../core/paths.js';
import { count } from '../core/words.js';
import { readOnDisk, realPathOf, statOnDisk } from '../git/disk.js';
import type { Repository } from '../git/repository.js';
import { applyWrites, assertWritable, type FileWrite, type Writes } from '../git/write.js';
import { saveCopy, savedCopiesFolder, stateFolder } from './saved-copies.js';
import { uninterrupted } from './uninterrupted.js';
import { openWrittenFiles, type WrittenFiles } from './written-files.js';

// The one policy for every write to a user's disk: bytes that git does not hold, and that Galley did not write,
// are saved before they are replaced or removed.

export interface WriteTarget {
  readonly repository: Repository | undefined;
  /** The folder that the paths count from. */
  readonly root: string;
  /** The folder's path in the work tree, or null for a folder outside it. By default it is the work tree itself. */
  readonly within?: string | null;
}

export interface PlannedWrites extends Writes {
  /** The paths of those files that an earlier source gives exactly, so that Galley could make them again. */
  findDerived?(files: readonly FileWrite[]): Promise<ReadonlySet<string>>;
}

/** More saved files than this are counted, and not listed. */
const MAX_NOTES = 10;

/** Applies writes under the policy. Returns the paths that changed, and a line for each saved copy. */
export async function writeSafely(
  target: WriteTarget,
  writes: PlannedWrites,
): Promise<{ changed: string[]; notes: string[] }> {
  const notes = await saveBeforeWriting(target, writes);
  return { changed: await uninterrupted(() => applyWrites(target.root, writes)), notes };
}

/**
 * Saves whatever the writes would destroy, records them as Galley's own, and returns a line for each saved copy.
 * `staged` has the versions in each index, where the caller is about to replace those too.
 */
export async function saveBeforeWriting(
  target: WriteTarget,
  writes: PlannedWrites,
  staged: readonly (readonly FileWrite[])[] = [],
): Promise<string[]> {
  const { repository, root } = target;
  assertWritable(root, writes);
  const written = openRecord(target);
  const fresh = new Map(writes.files.map(({ path, bytes }) => [path, bytes]));
  const isForeign = (file: FileWrite): boolean =>
    !fresh.get(file.path)?.equals(file.bytes) && !written.has(file);
  const onDisk = [...fresh.keys(), ...writes.removals].flatMap((path) => {
    const file = statOnDisk(root, path)?.isFile() ? { path, bytes: readOnDisk(root, path) } : undefined;
    return file && file.bytes.length > 0 && isForeign(file) ? file : [];
  });

  const withoutDerived = async (files: readonly FileWrite[]): Promise<FileWrite[]> => {
    const derived = files.length > 0 ? await writes.findDerived?.(files) : undefined;
    return files.filter(({ path }) => !derived?.has(path));
  };
  const versions = [
    ...staged.map((files) => files.filter(isForeign)),
    await withoutHeldFiles(target, onDisk),
  ];
  const toSave = await Promise.all(versions.map(withoutDerived));
  const copies = new Map(toSave.flat().map(({ path, bytes }) => [saveCopy(repository, path, bytes), path]));
  written.add(writes.files);

  const notes = [...copies]
    .slice(0, MAX_NOTES)
    .map(
      ([copy, path]) =>
        `${joinPath(target.within ?? '', path)} had content that git does not hold. A copy is saved at ${copy}`,
    );
  const rest = copies.size - MAX_NOTES;
  if (rest > 0)
    notes.push(`Copies of ${count(rest, 'more file')} are saved under ${savedCopiesFolder(repository)}`);
  return notes;
}

/** What Galley has written below a target, by paths that count from the target's root. */
export function openRecord({ repository, root, within = '' }: WriteTarget): WrittenFiles {
  const isInWorkTree = repository?.root !== undefined && within !== null;
  const record = openWrittenFiles(stateFolder(repository?.gitDir), isInWorkTree ? '' : realPathOf(root));
  const located = ({ path, bytes }: FileWrite): FileWrite => ({
    path: isInWorkTree ? joinPath(within, path) : path,
    bytes,
  });
  return { has: (file) => record.has(located(file)), add: (files) => record.add(files.map(located)) };
}

async function withoutHeldFiles(
  { repository, within = '' }: WriteTarget,
  files: readonly FileWrite[],
): Promise<readonly FileWrite[]> {
  if (!repository || within === null || files.length === 0) return files;
  const { findUnheldFiles } = await import('../git/held.js');
  const located = files.map(({ path, bytes }) => ({ path: joinPath(within, path), bytes }));
  const unheld = new Set((await findUnheldFiles(repository, located)).map(({ path }) => path));
  return files.filter(({ path }) => unheld.has(joinPath(within, path)));
}
