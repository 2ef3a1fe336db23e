import type { Repository } from '../git/repository.js';
import type { Publication } from '../release/pages.js';
import type { Release } from '../release/plan.js';
import { publishPages } from './pages.js';
import {
  describePagesProblem,
  describePagesRepair,
  readPagesStatus,
  requestPagesBuild,
} from './pages-site.js';
import { type Published, publishRelease } from './releases.js';
import type { Remote } from './remote.js';
import { withRetries } from './retry.js';
import { readRemoteRef } from './transport.js';

// Publishing for `galley release --publish` and the Action, which have no queue.

/** Makes the release and then commits its manuals. Gives the lines that tell what was done. */
export async function ship(
  remote: Remote,
  repository: Repository,
  release: Release,
  publications: readonly Publication[],
  onRetry?: (message: string) => void,
): Promise<string[]> {
  const published = await withRetries(() => publishRelease(remote, repository, release), onRetry);
  return [...releaseLines(published), ...(await shipPages(remote, repository, publications, onRetry))];
}

export function releaseLines({ url, changed, warnings }: Published): string[] {
  return [changed ? `Published ${url}` : `Already published, and whole: ${url}`, ...warnings];
}

export async function shipPages(
  remote: Remote,
  repository: Repository,
  publications: readonly Publication[],
  onRetry?: (message: string) => void,
): Promise<string[]> {
  const lines: string[] = [];
  for (const publication of publications) {
    const outcome = await withRetries(() => publishPages(remote, repository, publication), onRetry);
    const { branch } = publication;
    lines.push(
      outcome === 'committed'
        ? `Published the manuals to ${branch}.`
        : `The manuals on ${branch} are up to date.`,
    );
    lines.push(...(await withRetries(() => deployPages(remote, repository, branch), onRetry)));
  }
  return lines;
}

/** Makes sure that GitHub Pages shows the branch, or warns of what stops it. Returns the lines to print. */
async function deployPages(remote: Remote, repository: Repository, branch: string): Promise<string[]> {
  const status = await readPagesStatus(remote, branch);
  const problem = describePagesProblem(branch, status);
  if (problem) remote.warn?.(`${problem} ${describePagesRepair(remote, branch)}`);
  if (problem || !remote.hasPages || status.kind === 'workflow') return [];

  const tip = remote.inWorkflow && (await readRemoteRef(remote, repository, `refs/heads/${branch}`));
  if (tip && !(await requestPagesBuild(remote, tip))) {
    remote.warn?.(
      `A push with the workflow's own token starts no build of GitHub Pages, and Galley may not ask for one. Give the job the permission "pages: write".`,
    );
    return [];
  }
  return status.kind === 'served' && status.url ? [`GitHub Pages serves ${branch} at ${status.url}`] : [];
}
