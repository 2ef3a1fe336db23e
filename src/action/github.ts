import { findCommit, gitValue } from '../git/repository.js';
import { connectFromEnvironment } from '../github/environment.js';
import type { Remote } from '../github/remote.js';
import { withRetries } from '../github/retry.js';
import { fetchRefs } from '../github/transport.js';
import { logLine } from './log.js';
import type { Workflow } from './workflow.js';

export function connectWorkflow({ repository, origin, token }: Workflow): Promise<Remote> {
  return connectFromEnvironment(repository, { ...process.env, GITHUB_TOKEN: token }, logLine, origin);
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
