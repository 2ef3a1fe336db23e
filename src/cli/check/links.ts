import { changedPaths, type Snapshot } from '../../git/snapshot.js';
import { openBase } from '../../git/stored.js';
import { findRepositoryUrl } from '../../project/site-links.js';
import type { Links } from '../../report/comment/findings.js';

/** Where on GitHub a snapshot's lines can be seen. Lines that no commit holds cannot be linked to. */
export async function linksOf(snapshot: Snapshot): Promise<Links> {
  const { repository, commit, kind } = snapshot;
  if (!repository || !commit) return {};
  if (kind !== 'commit') {
    const committed = await openBase(snapshot);
    if ([...changedPaths(committed, snapshot)].some(snapshot.isTracked)) return {};
  }
  const { GITHUB_SERVER_URL, GITHUB_REPOSITORY } = process.env;
  if (GITHUB_SERVER_URL && GITHUB_REPOSITORY)
    return { commit, repositoryUrl: `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}` };
  return { commit, repositoryUrl: await findRepositoryUrl(repository) };
}
