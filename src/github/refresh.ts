import { count } from '../core/words.js';
import type { Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import type { Writes } from '../git/write.js';
import { commitTo, isCommitted, readCommit } from './commits.js';
import { ProtectedError, TransientError } from './failure.js';
import { proposeRefresh, REFRESH_BRANCH, withdrawRefresh } from './refresh-pull.js';
import { type Remote, unlessRefused } from './remote.js';
import { listRefs } from './transport.js';
import { writeTree } from './tree.js';

interface RefreshRequest {
  readonly branch: string;
  readonly head: Snapshot;
  readonly writes: Writes;
}

/** It names the commit's own tree, so that an amended or cherry-picked copy does not pass for a refresh. */
const TRAILER = 'Galley-Refresh:';

/** Whether Galley made this commit to refresh files, so that it must set off no other. */
export async function isRefreshCommit(repository: Repository, commit: string): Promise<boolean> {
  const { message, tree } = await readCommit(repository, commit);
  return message.split('\n').includes(`${TRAILER} ${tree}`);
}

/**
 * Commits the refreshed files to the branch, or where that is protected, to one pull request. With nothing to
 * write, it closes that pull request. A head that has moved is left to the job for the newer one.
 */
export async function refreshBranch(
  remote: Remote,
  repository: Repository,
  { branch, head, writes }: RefreshRequest,
): Promise<'committed' | 'proposed' | 'unchanged' | 'moved'> {
  const [target, side] = [`refs/heads/${branch}`, `refs/heads/${REFRESH_BRANCH}`];
  const tips = await listRefs(remote, repository, [target, side]);
  if (tips.get(target) !== head.commit) return 'moved';
  const withdraw = async (): Promise<void> => {
    if (tips.has(side)) await unlessRefused(withdrawRefresh(remote));
  };

  const tree = await writeTree(remote, repository, head, writes);
  if (!tree) {
    await withdraw();
    return 'unchanged';
  }
  const files = count(tree.changes.blobs.length + tree.changes.removals.length, 'derived file');
  const message = `Refresh ${files}\n\nThe sources had changed by ${head.commit?.slice(0, 12)}.\n\n${TRAILER} ${tree.id}`;
  const commit = { branch, from: head.commit, parent: head, tree, message };

  const listed = await unlessRefused(remote.api.rest.repos.getBranch({ ...remote.at, branch }));
  // A ruleset also marks a branch as protected, but only an attempt shows whether it lets Galley bypass it.
  const hasProtectionRule = listed?.data.protected && listed.data.protection?.enabled;
  if (!hasProtectionRule) {
    try {
      const outcome = await commitTo(remote, repository, commit);
      if (outcome === 'committed') await withdraw();
      return outcome;
    } catch (error) {
      if (!(error instanceof ProtectedError)) throw error;
    }
  }

  const proposal = { ...commit, branch: REFRESH_BRANCH, from: tips.get(side) };
  if (
    !(await isCommitted(remote, repository, proposal)) &&
    (await commitTo(remote, repository, proposal)) === 'moved'
  )
    throw new TransientError(`The branch ${REFRESH_BRANCH} moved while Galley was updating it.`);
  await proposeRefresh(remote, branch, tree.changes);
  return 'proposed';
}
