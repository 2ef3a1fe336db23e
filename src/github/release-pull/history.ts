import { mergeBase, type Repository } from '../../git/repository.js';
import { releaseCommitMessage } from '../../release/commits.js';
import { linesOf } from '../../release/tags.js';
import { readCommit } from '../commits.js';
import type { PullData } from '../pulls.js';

// Which commits on the release branch are Galley's, and which are people's. Git alone tells.

export const RELEASE_BRANCH = 'galley/release';

/** It names the commit's own tree, so that an amended copy counts as a person's commit. */
const TREE_TRAILER = 'Galley-Tree:';

export interface BranchCommit {
  readonly id: string;
  readonly tree: string;
  readonly parents: readonly string[];
  /** The tag that its message prepares. */
  readonly tag: string | undefined;
  /** Whether Galley made it, and nobody has changed it since. */
  readonly isOwn: boolean;
}

export function bumpMessage(tag: string, tree: string): string {
  return `${releaseCommitMessage(tag).trimEnd()}\n${TREE_TRAILER} ${tree}`;
}

export function mergeMessage(defaultBranch: string, tree: string): string {
  return `Merge ${defaultBranch} into ${RELEASE_BRANCH}\n\n${TREE_TRAILER} ${tree}`;
}

/** The commits that `tip` has and none of `excluded` has, the oldest first. An unknown commit excludes nothing. */
export async function listCommitIds(
  repository: Repository,
  tip: string,
  excluded: readonly string[],
): Promise<string[]> {
  const args = ['rev-list', '--topo-order', '--reverse', '--ignore-missing', tip, '--not', ...excluded, '--'];
  return linesOf(await repository.git(args));
}

export async function readBranchCommits(
  repository: Repository,
  tip: string,
  excluded: readonly string[],
): Promise<BranchCommit[]> {
  const commits: BranchCommit[] = [];
  for (const id of await listCommitIds(repository, tip, excluded)) {
    const { tree, parents, message } = await readCommit(repository, id);
    const tag = readTag(message);
    commits.push({ id, tree, parents, tag, isOwn: message.split('\n').includes(`${TREE_TRAILER} ${tree}`) });
  }
  return commits;
}

/** The tag that the newest of Galley's commits in a pull request prepared. */
export async function findRecordedTag(
  repository: Repository,
  { head, base }: PullData,
): Promise<string | undefined> {
  const args = [
    'rev-list',
    '--max-count=1',
    '--first-parent',
    '--grep=^Galley-Release: ',
    '--ignore-missing',
    head.sha,
    `^${base.sha}`,
    '--',
  ];
  const [id] = linesOf(await repository.git(args));
  return id && readTag((await readCommit(repository, id)).message);
}

export async function isAncestor(repository: Repository, older: string, newer: string): Promise<boolean> {
  return (await mergeBase(repository, older, newer)) === older;
}

function readTag(message: string): string | undefined {
  return /^Galley-Release: (\S+)$/m.exec(message)?.[1];
}
