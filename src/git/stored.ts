import { GalleyError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { entersGitDirectory, resolvePath } from '../core/paths.js';
import { readIfPlain } from './disk.js';
import { findCommit, mergeBase, type Repository, resolveCommit } from './repository.js';
import { splitRecords } from './run.js';
import { blobId, createSnapshot, type Entry, modeOf, type Snapshot, type Tree } from './snapshot.js';

// Snapshots whose every file is a blob: a commit, and the index.

const MAY_BE_CRAFTED = /(?:^|\/)(?:\.|git~)/i;

export async function openCommit(repository: Repository, revision: string): Promise<Snapshot> {
  return listCommit(repository, await resolveCommit(repository, revision));
}

async function listCommit(repository: Repository, commit: string): Promise<Snapshot> {
  // 100644 blob 5716ca5987cbf97d6bb54920bea6adde242d87e6\tdocs/manual.adoc
  const records = splitRecords(await repository.git(['ls-tree', '-r', '-z', '--full-tree', commit]));
  const entries = records
    .map((record): Entry => {
      const tab = record.indexOf('\t');
      const id = record.slice(record.lastIndexOf(' ', tab) + 1, tab);
      return { path: record.slice(tab + 1), mode: modeOf(record.slice(0, 6)), id };
    })
    // Git refuses to check out such names, but a crafted tree can hold them.
    .filter(
      ({ path }) =>
        !MAY_BE_CRAFTED.test(path) || (resolvePath('', path) === path && !entersGitDirectory(path)),
    );
  return storedSnapshot('commit', repository, commit, entries);
}

/** What a commit made now would hold. In a hook, that is the index which git has prepared for it. */
export async function openIndex(repository: Repository): Promise<Snapshot> {
  const [{ entries, conflicts }, commit] = await Promise.all([
    listIndex(repository),
    findCommit(repository, 'HEAD'),
  ]);
  if (conflicts.length > 0)
    throw new GalleyError(`${conflicts[0]} has a merge conflict. Resolve it and stage the file.`);
  const intended = await findIntentToAddPaths(repository, entries);
  return storedSnapshot(
    'index',
    repository,
    commit,
    entries.filter(({ path }) => !intended.has(path)),
  );
}

/** What a snapshot is compared with: its merge base with a revision, or else the commit that it stands on. */
export async function openBase(head: Snapshot, revision?: string): Promise<Snapshot> {
  const { repository, commit } = head;
  if (!repository) throw new GalleyError('A comparison with a base needs a git repository.');
  if (revision === undefined) return commit ? listCommit(repository, commit) : openEmpty(repository);
  const tip = await resolveCommit(repository, revision);
  // A shallow clone may hold no common ancestor.
  return listCommit(
    repository,
    (commit && commit !== tip && (await mergeBase(repository, commit, tip))) || tip,
  );
}

/** The tree before the first commit. */
export function openEmpty(repository: Repository): Promise<Snapshot> {
  return storedSnapshot('commit', repository, undefined, []);
}

interface Listing {
  readonly entries: readonly Entry[];
  readonly conflicts: readonly string[];
  /** Under `withDisk`: the files that are modified, deleted, or untracked and not ignored. */
  readonly changed: readonly string[];
}

export async function listIndex(repository: Repository, { withDisk = false } = {}): Promise<Listing> {
  if (!repository.root) throw new GalleyError('This repository has no work tree. Name a commit with --ref.');
  const more = withDisk ? ['--modified', '--others', '--exclude-standard'] : [];
  // H 100644 5716ca5987cbf97d6bb54920bea6adde242d87e6 0\tdocs/manual.adoc
  // C 100644 5716ca5987cbf97d6bb54920bea6adde242d87e6 0\tdocs/manual.adoc   again, where it is changed on disk
  // M 100644 5716ca5987cbf97d6bb54920bea6adde242d87e6 2\tdocs/merged.adoc
  // ? docs/new.adoc
  const records = splitRecords(await repository.git(['ls-files', '-z', '-t', '--stage', ...more]));
  const listing = { entries: [] as Entry[], conflicts: [] as string[], changed: [] as string[] };
  for (const record of records) {
    const tag = record[0];
    const tab = tag === '?' ? 1 : record.indexOf('\t');
    const path = record.slice(tab + 1);
    if (tag === '?' || tag === 'C') listing.changed.push(path);
    else listing.entries.push({ path, mode: modeOf(record.slice(2, 8)), id: record.slice(9, tab - 2) });
    if (tag === 'M') listing.conflicts.push(path);
  }
  return listing;
}

/** `git add -N` leaves an empty entry that no commit will hold. Only a diff tells it from an empty file. */
async function findIntentToAddPaths(repository: Repository, entries: readonly Entry[]): Promise<Set<string>> {
  const empty = blobId(Buffer.alloc(0), repository.hashAlgorithm);
  if (!entries.some(({ id }) => id === empty)) return new Set();
  const added = await repository.git([
    'diff-files',
    '--ita-invisible-in-index',
    '--diff-filter=A',
    '--name-only',
    '-z',
  ]);
  return new Set(splitRecords(added));
}

function storedSnapshot(
  kind: Tree['kind'],
  repository: Repository,
  commit: string | undefined,
  list: readonly Entry[],
): Promise<Snapshot> {
  const entries = new Map<string, Entry>();
  for (const entry of list) entries.set(entry.path, entry);
  return createSnapshot({
    kind,
    repository,
    commit,
    entries,
    readBlob: (entry, maxSize) => readStored(repository, entry, maxSize),
    isTracked: (path) => entries.has(path),
  });
}

/** A blob. If the file on disk has the same hash, reading it is quicker than asking git. */
export async function readStored(
  repository: Repository,
  { path, id }: Entry,
  maxSize: number,
): Promise<Buffer> {
  const bytes =
    repository.root === undefined
      ? undefined
      : readIfPlain(repository.root, path, Math.min(maxSize, LIMITS.fileSize));
  return bytes && blobId(bytes, repository.hashAlgorithm) === id ? bytes : repository.blobs.read(id, maxSize);
}
