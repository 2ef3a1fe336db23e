import type { FindingWithMessage } from '../../core/finding.js';
import { resolveCommit } from '../../git/repository.js';
import { publishPages, siteOrigin } from '../../github/pages.js';
import { describePagesProblem, describePagesRepair, readPagesStatus } from '../../github/pages-site.js';
import { fetchRefs, readRemoteRef } from '../../github/transport.js';
import type { JobContext } from './context.js';

// What the jobs for a push and for a tag have in common.

const DEFAULT_BRANCH = 'refs/ship/default';

/** Fetches the default branch, and gives its head. With `tags`, the clone's tags become just those on GitHub. */
export async function fetchDefaultBranch(
  { remote, clone }: JobContext,
  { tags = false } = {},
): Promise<string> {
  const refspecs = [`+refs/heads/${remote.defaultBranch}:${DEFAULT_BRANCH}`];
  await fetchRefs(remote, clone, tags ? [...refspecs, '+refs/tags/*:refs/tags/*'] : refspecs, {
    prune: tags,
  });
  return resolveCommit(clone, DEFAULT_BRANCH);
}

interface PublishResult {
  /** The errors that forbid publishing, if any. */
  readonly errors: readonly FindingWithMessage[];
  /** Why GitHub Pages does not show a branch that Galley publishes to, in plain text. */
  readonly pagesProblems: readonly string[];
  /** Whether one of those branches is new. */
  readonly hasCreatedBranch: boolean;
}

/** Commits the manuals of the `publish` streams. */
export async function publishManuals(
  { remote, clone, run }: JobContext,
  trigger: { readonly commit: string; readonly tag?: string; readonly defaultBranch?: string },
): Promise<PublishResult> {
  const { publications, findings, refused } = await run('publishing', { ...trigger, ...siteOrigin(remote) });
  const pagesProblems: string[] = [];
  let hasCreatedBranch = false;
  for (const publication of publications) {
    const { branch } = publication;
    const problem = describePagesProblem(branch, await readPagesStatus(remote, branch));
    if (problem) pagesProblems.push(`${problem} ${describePagesRepair(remote, branch)}`);
    if (problem && !(await readRemoteRef(remote, clone, `refs/heads/${branch}`))) hasCreatedBranch = true;
    await publishPages(remote, clone, publication);
  }
  return { errors: refused ? findings : [], pagesProblems, hasCreatedBranch };
}
