import type { Repository } from '../git/repository.js';
import { type Remote, unlessRefused } from './remote.js';
import { commitSigned } from './signed-commit.js';
import { fetchCommit, pushRef } from './transport.js';
import { type PlannedCommit, parentsOf } from './tree.js';

interface CommitHeader {
  readonly tree: string;
  readonly parents: readonly string[];
  readonly isSigned: boolean;
  readonly message: string;
}

/** The address is reserved, so that GitHub credits these commits to no stranger's account. */
const IDENTITY = {
  GIT_AUTHOR_NAME: 'galley[bot]',
  GIT_AUTHOR_EMAIL: 'galley@noreply.invalid',
  GIT_COMMITTER_NAME: 'galley[bot]',
  GIT_COMMITTER_EMAIL: 'galley@noreply.invalid',
};

/**
 * Puts one commit on a branch. GitHub signs only commits that are made through its API, so Galley uses the API on
 * top of a signed commit, and where the branch demands a signature. Otherwise it pushes.
 */
export async function commitTo(
  remote: Remote,
  repository: Repository,
  commit: PlannedCommit,
): Promise<'committed' | 'moved'> {
  const { branch, from, parent } = commit;
  const old = parent.commit === undefined ? undefined : await readCommit(repository, parent.commit);
  const id = await commitLocally(repository, commit.tree.id, parentsOf(commit), commit.message);
  const viaApi = (): Promise<'committed' | 'moved'> =>
    commitSigned(remote, repository, commit, { id, baseTree: old?.tree });
  const signed = old?.isSigned && (await unlessRefused(viaApi()));
  if (signed) return signed;

  const outcome = await pushRef(remote, repository, { ref: `refs/heads/${branch}`, from, to: id });
  if (outcome === 'unsigned') return viaApi();
  return outcome === 'done' ? 'committed' : 'moved';
}

/** Makes an unsigned commit in the clone, and moves no ref. */
export async function commitLocally(
  repository: Repository,
  tree: string,
  parents: readonly string[],
  message: string,
): Promise<string> {
  const args = ['commit-tree', tree, ...parents.flatMap((parent) => ['-p', parent])];
  const config = { 'i18n.commitEncoding': 'UTF-8' };
  return (await repository.git(args, { input: `${message}\n`, env: IDENTITY, config })).toString().trim();
}

/** Whether the branch's tip is this very commit, as it is after an attempt whose reply was lost. */
export async function isCommitted(
  remote: Remote,
  repository: Repository,
  commit: PlannedCommit,
): Promise<boolean> {
  const { from, parent, tree } = commit;
  if (from === undefined || from === parent.commit) return false;
  await fetchCommit(remote, repository, from);
  const tip = await readCommit(repository, from);
  return tip.tree === tree.id && tip.parents.join() === parentsOf(commit).join();
}

export async function readCommit(repository: Repository, commit: string): Promise<CommitHeader> {
  // tree ID, parent ID, author …, committer …, gpgsig …; an empty line; the message
  const text = (await repository.git(['cat-file', 'commit', commit])).toString();
  const end = text.indexOf('\n\n');
  const valuesOf = (name: string): string[] =>
    text
      .slice(0, end)
      .split('\n')
      .flatMap((line) => (line.startsWith(`${name} `) ? line.slice(name.length + 1) : []));
  return {
    tree: valuesOf('tree').join(),
    parents: valuesOf('parent'),
    isSigned: valuesOf('gpgsig').length > 0,
    message: text.slice(end + 2),
  };
}
