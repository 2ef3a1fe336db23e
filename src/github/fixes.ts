import type { Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import type { Writes } from '../git/write.js';
import { commitTo, isCommitted } from './commits.js';
import { ProtectedError } from './failure.js';
import { canWrite, type Pull } from './pulls.js';
import type { Remote } from './remote.js';
import { readRemoteRef } from './transport.js';
import { writeTree } from './tree.js';

interface FixRequest {
  readonly pull: Pull;
  /** The commit whose check run has the button. */
  readonly head: Snapshot;
  readonly writes: Writes;
  /** Who pressed it. */
  readonly sender: string;
}

export type FixOutcome = 'committed' | 'unchanged' | 'moved' | 'fork' | 'forbidden' | 'protected';

/** Commits to a pull request's branch, for someone with write access, if the branch is still where it was checked. */
export async function commitFixes(
  remote: Remote,
  repository: Repository,
  { pull, head, writes, sender }: FixRequest,
): Promise<FixOutcome> {
  if (pull.fromFork) return 'fork';
  if (!(await canWrite(remote, sender))) return 'forbidden';
  const tree = await writeTree(remote, repository, head, writes);
  if (!tree) return 'unchanged';

  const branch = pull.headRef;
  const from = await readRemoteRef(remote, repository, `refs/heads/${branch}`);
  const commit = {
    branch,
    from,
    parent: head,
    tree,
    message: `Apply Galley's fixes\n\nRequested by ${sender}.`,
  };
  if (from !== head.commit) return (await isCommitted(remote, repository, commit)) ? 'committed' : 'moved';
  try {
    return await commitTo(remote, repository, commit);
  } catch (error) {
    if (error instanceof ProtectedError) return 'protected';
    throw error;
  }
}
