import { LimitError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { foldersAbove } from '../../core/paths.js';
import type { Repository } from '../../git/repository.js';
import { blobId, type Entry, isRegular, MODES, type Snapshot } from '../../git/snapshot.js';
import { editTree, storeBlobs } from '../tree.js';
import { mergeLines } from './merge-lines.js';

// A three-way merge in a bare clone. `git merge-tree` takes a chosen base only from git 2.40.

export type Entries = ReadonlyMap<string, Entry>;

export interface MergedTree {
  readonly entries: Entries;
  /** The paths that could not be merged. */
  readonly conflicts: readonly string[];
}

/** Applies to `ours` what `theirs` has changed since `base`. The merged blobs are stored in the clone. */
export async function mergeTrees(
  repository: Repository,
  { base, ours, theirs }: Readonly<Record<'base' | 'ours' | 'theirs', Entries>>,
  changelog?: string,
): Promise<MergedTree> {
  const entries = new Map(ours);
  const conflicts: string[] = [];
  for (const path of new Set([...base.keys(), ...theirs.keys()])) {
    const [old, our, their] = [base.get(path), ours.get(path), theirs.get(path)];
    if (isSameEntry(old, their) || isSameEntry(our, their)) continue;
    if (isSameEntry(old, our)) {
      if (their) entries.set(path, their);
      else entries.delete(path);
      continue;
    }
    const merged =
      old && our && their && (await mergeFile(repository, [old, our, their], path === changelog));
    if (merged) entries.set(path, merged);
    else conflicts.push(path);
  }
  const folders = new Set([...entries.keys()].flatMap(foldersAbove));
  return { entries, conflicts: [...conflicts, ...[...folders].filter((folder) => entries.has(folder))] };
}

/** Stores the entries as a tree, and returns its id. `similar` is any commit that has most of them. */
export function storeTree(repository: Repository, similar: Snapshot, entries: Entries): Promise<string> {
  const changed = [...entries.values()]
    .filter((entry) => !isSameEntry(entry, similar.entries.get(entry.path)))
    .map(({ path, mode, id }) => ({ path, mode: MODES[mode], id }));
  const removals = [...similar.entries.keys()].filter((path) => !entries.has(path));
  return editTree(repository, similar, changed, removals);
}

function isSameEntry(a: Entry | undefined, b: Entry | undefined): boolean {
  return a?.id === b?.id && a?.mode === b?.mode;
}

async function mergeFile(
  repository: Repository,
  [old, our, their]: readonly [Entry, Entry, Entry],
  allowTouching: boolean,
): Promise<Entry | undefined> {
  if (![old, our, their].every(isRegular)) return undefined;
  const read = ({ id }: Entry): Promise<Buffer> => repository.blobs.read(id, LIMITS.fileSize);
  let bytes: Buffer | undefined;
  try {
    bytes = mergeLines(await read(old), await read(our), await read(their), { allowTouching });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  if (!bytes) return undefined;
  await storeBlobs(repository, [bytes]);
  const mode = our.mode === old.mode ? their.mode : our.mode;
  return { path: our.path, mode, id: blobId(bytes, repository.hashAlgorithm) };
}
