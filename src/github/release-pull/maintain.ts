import { findCommit, mergeBase, type Repository } from '../../git/repository.js';
import type { BumpResult } from '../../release/bump.js';
import { ProtectedError, TransientError } from '../failure.js';
import { GITHUB } from '../limits.js';
import { closePull, type ListedPull, listBranchPulls, savePull } from '../own-pulls.js';
import { getPull } from '../pulls.js';
import { type Remote, unlessRefused } from '../remote.js';
import { fetchCommit, pushRef, readRemoteRef } from '../transport.js';
import {
  type Description,
  describeRelease,
  isMarkedTagged,
  markTagged,
  readDescribedCommit,
} from './body.js';
import { type BranchResult, updateReleaseBranch } from './branch.js';
import {
  type BranchCommit,
  findRecordedTag,
  isAncestor,
  listCommitIds,
  RELEASE_BRANCH,
  readBranchCommits,
} from './history.js';
import type { PlannedBump, ReleasePullSettings } from './tasks.js';

// The release pull request. Each run works out the state afresh from git and from GitHub's list of pull requests,
// so a run that is killed at any step is finished by the next.

/** What the App and the Action each do in their own way. */
export interface ReleasePullHost {
  /** Fetches the default branch and all tags, and returns the branch's head. */
  fetchDefaultBranch(): Promise<string>;
  readSettings(commit: string): Promise<ReleasePullSettings | undefined>;
  planBump(commit: string): Promise<BumpResult>;
  chooseTag(commit: string, recorded: string | undefined): Promise<string | undefined>;
  /** Makes the release of a tag, or stores the job that will. */
  release(tag: string, commit: string): Promise<void>;
}

export type ReleasePullOutcome =
  | { readonly kind: 'off' | 'nothing' | 'closed' }
  | { readonly kind: 'open'; readonly tag: string }
  | Extract<BumpResult, { kind: 'unknown-version' | 'refused' }>;

const BRANCH_REF = `refs/heads/${RELEASE_BRANCH}`;

/** For this long after a merge, git may still serve the default branch without it. */
const MERGE_LAG_MS = 5 * 60_000;

/** Tags the release pull request that was merged, and then opens, updates or closes the next one. */
export async function maintainReleasePull(
  remote: Remote,
  repository: Repository,
  host: ReleasePullHost,
): Promise<ReleasePullOutcome> {
  // The list comes first, so that the default branch holds every merge that the list shows.
  const all = await listBranchPulls(remote, RELEASE_BRANCH, 'all');
  const pulls = all.filter((pull) => pull.base.ref === remote.defaultBranch);
  let base = await host.fetchDefaultBranch();
  const merged = pulls.filter((pull) => pull.merged_at);
  const [lastMerged] = merged;
  const settings = await host.readSettings(base);
  if (!settings) return { kind: 'off' };
  if (lastMerged && !isMarkedTagged(lastMerged.body)) {
    await tagMergedPull(remote, repository, host, lastMerged, base);
    base = await host.fetchDefaultBranch();
  }

  const tip = await readRemoteRef(remote, repository, BRANCH_REF);
  if (tip) await fetchCommit(remote, repository, tip);
  // After a squash or a rebase, the default branch has the changes of these heads, but not their commits.
  const commits = tip
    ? await readBranchCommits(repository, tip, [base, ...merged.map(({ head }) => head.sha)])
    : [];
  const open = pulls.find(({ state }) => state === 'open');

  const bump = await host.planBump(base);
  if (bump.kind === 'refused' || bump.kind === 'unknown-version') return bump;
  if (open && !(await getPull(remote, open.number)).open)
    throw new TransientError('The release pull request was merged or closed while Galley was updating it.');
  if (bump.kind === 'nothing' || bump.commits.length === 0) {
    if (open) await closePull(remote, open);
    if (tip && commits.every(({ isOwn }) => isOwn)) await deleteBranchAt(remote, repository, tip);
    return { kind: 'nothing' };
  }
  const [newest] = pulls;
  if (
    !open &&
    newest &&
    !newest.merged_at &&
    !(await hasMoreToRelease(remote, repository, newest, base, bump))
  )
    return { kind: 'closed' };

  const update = { base, tag: bump.tag, writes: bump.writes, changelog: settings.changelog, tip, commits };
  const branch = await updateReleaseBranch(remote, repository, update);
  // People may have edited the notes or the version, and the description shows what a merge would release.
  const edited = commits.some(({ isOwn }) => !isOwn) ? await host.planBump(branch.tip) : undefined;
  const shown =
    edited?.kind === 'planned'
      ? edited
      : { ...bump, findings: edited?.kind === 'refused' ? edited.findings : bump.findings };
  const outdated = await findOutdated(repository, branch, commits, base, bump);
  const body = describeRelease({ bump: shown, base, defaultBranch: remote.defaultBranch, outdated });
  const fields = { head: RELEASE_BRANCH, base: remote.defaultBranch, title: `Release ${shown.tag}`, body };
  await savePull(remote, open, fields, { retitle: true });
  return { kind: 'open', tag: shown.tag };
}

/** The outcome in a sentence of plain text. */
export function describeOutcome(outcome: ReleasePullOutcome): string {
  switch (outcome.kind) {
    case 'off':
      return 'The configuration asks for no release pull request.';
    case 'nothing':
      return 'There is nothing to release.';
    case 'closed':
      return 'The release pull request was closed, and there is nothing more to release since then.';
    case 'open':
      return `The release pull request for ${outcome.tag} is up to date.`;
    case 'refused':
      return `Galley cannot prepare the release ${outcome.tag}.`;
    case 'unknown-version':
      return outcome.message;
  }
}

/** The mark in the description comes last. It keeps a tag that someone deletes later from being made again. */
async function tagMergedPull(
  remote: Remote,
  repository: Repository,
  host: ReleasePullHost,
  pull: ListedPull,
  base: string,
): Promise<void> {
  const commit = await findMergeCommit(remote, pull);
  const isOnBranch =
    commit && (await findCommit(repository, commit)) && (await isAncestor(repository, commit, base));
  if (!isOnBranch && Date.parse(pull.merged_at ?? '') + MERGE_LAG_MS > Date.now())
    throw new TransientError(`GitHub does not serve the merge of pull request #${pull.number} yet.`);

  let tag: string | undefined;
  if (isOnBranch) {
    await fetchCommit(remote, repository, pull.head.sha);
    tag = await host.chooseTag(commit, await findRecordedTag(repository, pull));
    if (tag) {
      await createTag(remote, repository, tag, commit);
      await host.release(tag, commit);
    }
  }
  const body = markTagged(pull.body, remote.htmlUrl, tag);
  await unlessRefused(remote.api.rest.pulls.update({ ...remote.at, pull_number: pull.number, body }));
}

/** The merge commit, the squashed commit, or the last of the rebased commits. */
async function findMergeCommit({ api, at }: Remote, pull: ListedPull): Promise<string | undefined> {
  if (pull.merge_commit_sha) return pull.merge_commit_sha;
  const query = { ...at, issue_number: pull.number, per_page: GITHUB.pageSize };
  const events = await api.paginate(api.rest.issues.listEvents, query);
  return events.find(({ event }) => event === 'merged')?.commit_id ?? undefined;
}

async function createTag(remote: Remote, repository: Repository, tag: string, commit: string): Promise<void> {
  const ref = `refs/tags/${tag}`;
  if ((await findCommit(repository, ref)) === commit) return;
  const outcome = await pushRef(remote, repository, { ref, from: undefined, to: commit });
  if (outcome === 'moved') throw new TransientError(`Someone else has just pushed the tag ${tag}.`);
  if (outcome === 'unsigned')
    throw new ProtectedError(ref, 'They ask for a signed commit, and the merge made none.');
}

/** Does nothing if the branch has moved, or if a rule keeps it. */
async function deleteBranchAt(remote: Remote, repository: Repository, tip: string): Promise<void> {
  try {
    await pushRef(remote, repository, { ref: BRANCH_REF, from: tip, to: '' });
  } catch (error) {
    if (!(error instanceof ProtectedError)) throw error;
  }
}

/** Whether the release would hold a commit that a closed pull request did not offer. */
async function hasMoreToRelease(
  remote: Remote,
  repository: Repository,
  closed: ListedPull,
  base: string,
  bump: PlannedBump,
): Promise<boolean> {
  let offered = readDescribedCommit(closed.body);
  if (!offered) {
    await fetchCommit(remote, repository, closed.head.sha);
    offered = await mergeBase(repository, closed.head.sha, base);
  }
  return (await countCommitsSince(repository, offered, base, bump)) > 0;
}

/** A conflict matters only once the default branch has a commit that the branch's notes do not cover. */
async function findOutdated(
  repository: Repository,
  { tip, conflicts }: BranchResult,
  commits: readonly BranchCommit[],
  base: string,
  bump: PlannedBump,
): Promise<Description['outdated']> {
  if (!conflicts) return undefined;
  const lastBump = commits.findLast(({ tag }) => tag)?.id ?? tip;
  const missingCommits = await countCommitsSince(repository, lastBump, base, bump);
  return missingCommits > 0 ? { conflicts, missingCommits } : undefined;
}

async function countCommitsSince(
  repository: Repository,
  since: string | undefined,
  base: string,
  { commits }: PlannedBump,
): Promise<number> {
  const newer = new Set(await listCommitIds(repository, base, since ? [since] : []));
  return commits.filter((id) => newer.has(id)).length;
}
