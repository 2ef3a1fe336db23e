import type { FindingWithMessage } from '../../core/finding.js';
import { resolveCommit } from '../../git/repository.js';
import { publishPages } from '../../github/pages.js';
import { fetchRefs } from '../../github/transport.js';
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

/** Commits the manuals of the `publish` streams. Gives the errors that forbid it, if any. */
export async function publishManuals(
  { remote, clone, run }: JobContext,
  trigger: { readonly commit: string; readonly tag?: string; readonly defaultBranch?: string },
): Promise<readonly FindingWithMessage[]> {
  const { publications, findings, refused } = await run('publishing', trigger);
  for (const publication of publications) await publishPages(remote, clone, publication);
  return refused ? findings : [];
}
