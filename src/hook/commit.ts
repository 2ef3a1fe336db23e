import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Cache } from '../cache/cache.js';
import { GalleyError } from '../core/errors.js';
import type { Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import { openBase, openCommit } from '../git/stored.js';

/** The commit that git is about to make. */
export interface Commit {
  readonly repository: Repository;
  readonly root: string;
  readonly cache: Cache;
  readonly staged: Snapshot;
  /** HEAD, and during a merge the commits that are being merged. */
  readonly parents: readonly [Snapshot, ...Snapshot[]];
  readonly indexes: readonly Repository[];
}

export async function openPendingCommit(
  repository: Repository,
  staged: Snapshot,
  cache: Cache,
): Promise<Commit> {
  const mergeFile = join(repository.gitDir, 'MERGE_HEAD');
  const merged = existsSync(mergeFile) ? (readFileSync(mergeFile, 'utf8').match(/\w+/g) ?? []) : [];
  const parents = await Promise.all([openBase(staged), ...merged.map((id) => openCommit(repository, id))]);
  return { repository, root: repository.root ?? '', cache, staged, parents, indexes: indexesOf(repository) };
}

/**
 * The repository as seen through each index that this commit touches, the commit's own first.
 *
 * `git commit PATH` makes its commit from a temporary index. By then git has written the next main index to
 * `index.lock`, which it renames afterwards. A file staged in the first alone would show as changed back.
 */
function indexesOf(repository: Repository): Repository[] {
  const own = process.env.GIT_INDEX_FILE;
  if (!own) return [repository];
  const main = join(repository.gitDir, 'index.lock');
  const isPartial = /^next-index-\d+\.lock$/.test(basename(own)) && existsSync(main);
  return [resolve(repository.root ?? '', own), ...(isPartial ? [main] : [])].map((file) => ({
    ...repository,
    git(args, options) {
      // Git deletes its locks when it is stopped. Creating one again would block every later command.
      if (file.endsWith('.lock') && !existsSync(file))
        throw new GalleyError('The commit was cancelled, so nothing was staged.');
      return repository.git(args, { ...options, env: { ...options?.env, GIT_INDEX_FILE: file } });
    },
  }));
}
