import { mergeBase, type Repository } from '../../git/repository.js';
import type { Snapshot } from '../../git/snapshot.js';
import { openCommit, openEmpty } from '../../git/stored.js';
import type { Writes } from '../../git/write.js';
import { commitLocally, commitTo, isCommitted, readCommit } from '../commits.js';
import { TransientError } from '../failure.js';
import type { Remote } from '../remote.js';
import { fetchCommit, readRemoteRef } from '../transport.js';
import { type NewTree, type PlannedCommit, writeTree } from '../tree.js';
import { type BranchCommit, bumpMessage, isAncestor, mergeMessage, RELEASE_BRANCH } from './history.js';
import { type MergedTree, mergeTrees, storeTree } from './merge-trees.js';

// While the release branch holds only Galley's commit, Galley replaces that commit. Once a person has committed
// there, Galley only adds commits, so that nothing of theirs can be lost.

export interface BranchUpdate {
  /** The head of the default branch. */
  readonly base: string;
  readonly tag: string;
  /** What the version bump changes on top of `base`. */
  readonly writes: Writes;
  readonly changelog: string | undefined;
  /** Where the release branch is, if it exists, and its commits that are not released yet. */
  readonly tip: string | undefined;
  readonly commits: readonly BranchCommit[];
}

export interface BranchResult {
  readonly tip: string;
  /** Set if Galley left the branch as it was: the files in which its update collides with people's commits. */
  readonly conflicts?: readonly string[];
}

export async function updateReleaseBranch(
  remote: Remote,
  repository: Repository,
  update: BranchUpdate,
): Promise<BranchResult> {
  const { tag, tip, commits } = update;
  const base = await openCommit(repository, update.base);
  // Where no file states the version, the commit is empty, and merging it still makes the release.
  const tree = (await writeTree(remote, repository, base, update.writes)) ?? {
    id: (await readCommit(repository, update.base)).tree,
  };
  if (tip && commits.some(({ isOwn }) => !isOwn))
    return addCommits(remote, repository, { ...update, tip }, base, tree);

  const commit = {
    branch: RELEASE_BRANCH,
    from: tip,
    parent: base,
    tree,
    message: bumpMessage(tag, tree.id),
  };
  if (tip && (await isCommitted(remote, repository, commit))) return { tip };
  return { tip: await commitToBranch(remote, repository, commit) };
}

/** Merges the default branch in, and then commits the new bump with people's changes on top of it. */
async function addCommits(
  remote: Remote,
  repository: Repository,
  update: BranchUpdate & { readonly tip: string },
  base: Snapshot,
  bumpTree: NewTree,
): Promise<BranchResult> {
  let { tip } = update;
  const bump = await openCommit(
    repository,
    await commitLocally(repository, bumpTree.id, [update.base], 'Bump'),
  );
  const wanted = await replayCommits(repository, bump, update);
  if (wanted.conflicts.length > 0) return { tip, conflicts: wanted.conflicts };
  const wantedTree = await storeTree(repository, base, wanted.entries);

  const add = async (id: string, message: string, merged?: string): Promise<string> => {
    const parent = await openCommit(repository, tip);
    return commitToBranch(remote, repository, {
      branch: RELEASE_BRANCH,
      from: tip,
      parent,
      merged,
      tree: { id },
      message,
    });
  };
  // The merge changes nothing of its own where that is possible, since "Rebase and merge" drops merge commits.
  if (!(await isAncestor(repository, update.base, tip))) {
    const plain = await mergeCommits(repository, tip, update.base);
    const id = plain.conflicts.length > 0 ? wantedTree : await storeTree(repository, base, plain.entries);
    tip = await add(id, mergeMessage(remote.defaultBranch, id), update.base);
  }
  const isCurrent =
    (await readCommit(repository, tip)).tree === wantedTree &&
    update.commits.findLast(({ tag }) => tag)?.tag === update.tag;
  return { tip: isCurrent ? tip : await add(wantedTree, bumpMessage(update.tag, wantedTree)) };
}

/** The tree that results from making people's changes again, on top of the new bump. */
async function replayCommits(
  repository: Repository,
  bump: Snapshot,
  { commits, changelog }: BranchUpdate,
): Promise<MergedTree> {
  let result: MergedTree = { entries: bump.entries, conflicts: [] };
  for (const { id, parents } of commits.filter(({ isOwn }) => !isOwn)) {
    const [first, second] = parents;
    // A person's change in a merge is what it has beyond the merge itself.
    const before =
      first && second
        ? await mergeCommits(repository, first, second)
        : { entries: (await openOrEmpty(repository, first)).entries, conflicts: [] };
    if (before.conflicts.length > 0) return before;
    const theirs = (await openCommit(repository, id)).entries;
    result = await mergeTrees(repository, { base: before.entries, ours: result.entries, theirs }, changelog);
    if (result.conflicts.length > 0) break;
  }
  return result;
}

async function mergeCommits(repository: Repository, first: string, second: string): Promise<MergedTree> {
  const [base, ours, theirs] = await Promise.all([
    openOrEmpty(repository, await mergeBase(repository, first, second)),
    openCommit(repository, first),
    openCommit(repository, second),
  ]);
  return mergeTrees(repository, { base: base.entries, ours: ours.entries, theirs: theirs.entries });
}

function openOrEmpty(repository: Repository, commit: string | undefined): Promise<Snapshot> {
  return commit === undefined ? openEmpty(repository) : openCommit(repository, commit);
}

/** Returns the branch's new tip, which only GitHub knows if it signed the commit. */
async function commitToBranch(
  remote: Remote,
  repository: Repository,
  commit: PlannedCommit,
): Promise<string> {
  const outcome = await commitTo(remote, repository, commit);
  const tip =
    outcome === 'committed' && (await readRemoteRef(remote, repository, `refs/heads/${RELEASE_BRANCH}`));
  if (tip) await fetchCommit(remote, repository, tip);
  // Whatever Galley commits next is worked out from this commit, and would undo one that came in between.
  if (tip && (await isCommitted(remote, repository, { ...commit, from: tip }))) return tip;
  throw new TransientError(`The branch ${RELEASE_BRANCH} moved while Galley was updating it.`);
}
