import { findCommit, gitValue } from '../git/repository.js';
import { addGitSetting } from '../git/run.js';
import { type ContentSource, LOCAL_CONTENT } from '../git/submodule-source.js';
import { connectFromEnvironment } from '../github/environment.js';
import { fetchLfsObject } from '../github/lfs.js';
import type { AtCommit } from '../github/open-project.js';
import type { Remote } from '../github/remote.js';
import { withRetries } from '../github/retry.js';
import { basicAuthorization, fetchMissingObjects, fetchRefs } from '../github/transport.js';
import { annotate, logLine } from './log.js';
import type { Workflow } from './workflow.js';

export function connectWorkflow({ repository, origin, token }: Workflow): Promise<Remote> {
  return connectFromEnvironment(repository, { ...process.env, GITHUB_TOKEN: token }, logLine, {
    ...origin,
    warn: (message) => annotate('warning', message),
  });
}

/** actions/checkout fetches one commit unless told otherwise, but merge bases, dates and notes need the history. */
export async function fetchHistory(
  { repository, origin, token }: Workflow,
  commits: readonly string[],
  refspecs: readonly string[] = [],
): Promise<void> {
  const isShallow = async (): Promise<boolean> =>
    (await gitValue(repository, ['rev-parse', '--is-shallow-repository'])) === 'true';
  const found = await Promise.all(commits.map((commit) => findCommit(repository, commit)));
  if (refspecs.length === 0 && found.every(Boolean) && !(await isShallow())) return;

  const access = { cloneUrl: origin.cloneUrl, token };
  await withRetries(
    async () => fetchRefs(access, repository, [...commits, ...refspecs], { unshallow: await isShallow() }),
    logLine,
  );
}

/** Fetches the default branch and all tags, and returns the ref that holds the branch. */
export async function fetchDefaultBranch(workflow: Workflow, { defaultBranch }: Remote): Promise<string> {
  const ref = `refs/remotes/origin/${defaultBranch}`;
  await fetchHistory(workflow, [], ['+refs/tags/*:refs/tags/*', `+refs/heads/${defaultBranch}:${ref}`]);
  return ref;
}

/**
 * A blobless or sparse checkout lacks most files, and git would fetch each one when Galley reads it. This fetches
 * those of some commits in one request. With `history`, it fetches those of all earlier commits too.
 */
export async function fetchFiles(
  workflow: Workflow,
  commits: readonly string[],
  { history = false } = {},
): Promise<void> {
  const { repository, origin, token } = workflow;
  if (!(await isPartialClone(workflow))) return;
  const access = { cloneUrl: origin.cloneUrl, token };
  await withRetries(() => fetchMissingObjects(access, repository, commits, { history }), logLine);
}

/** Git fetches by itself whatever else a partial clone lacks, and the checkout may have left it no token. */
export async function authorizeLazyFetches(workflow: Workflow): Promise<void> {
  if (!(await isPartialClone(workflow))) return;
  const key = `http.${new URL(workflow.origin.cloneUrl).origin}/.extraHeader`;
  // The empty value drops the header that actions/checkout may have stored.
  addGitSetting(key, '');
  addGitSetting(key, `Authorization: ${basicAuthorization(workflow.token)}`);
}

async function isPartialClone({ repository }: Workflow): Promise<boolean> {
  const query = ['config', '--get-regexp', '^(remote[.].*[.]promisor|extensions[.]partialclone)$'];
  return (await gitValue(repository, query)) !== undefined;
}

/** A commit of the checkout. Its submodules are those that were checked out, and its LFS files are downloaded. */
export function atCommit({ repository, engine, origin, token }: Workflow, commit: string): AtCommit {
  const access = { cloneUrl: origin.cloneUrl, token };
  const content: ContentSource = {
    openSubmodule: LOCAL_CONTENT.openSubmodule,
    async findLfsObject(holder, pointer, path) {
      const local = await LOCAL_CONTENT.findLfsObject(holder, pointer, path);
      if ('file' in local || holder.gitDir !== repository.gitDir) return local;
      return withRetries(() => fetchLfsObject(access, repository, pointer), logLine);
    },
  };
  return { gitDir: repository.gitDir, engine, commit, content };
}
