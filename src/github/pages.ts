import type { Repository } from '../git/repository.js';
import { openCommit, openEmpty } from '../git/stored.js';
import { type Publication, publicationWrites } from '../release/pages.js';
import { commitTo } from './commits.js';
import { TransientError } from './failure.js';
import type { Remote } from './remote.js';
import { fetchCommit, readRemoteRef } from './transport.js';
import { writeTree } from './tree.js';

/** The jobs for a push and for a tag can write to one branch at once. Building again would be a waste. */
const ATTEMPTS = 3;

/** What a published site needs for its links to the sources. */
export function siteOrigin({ htmlUrl, defaultBranch }: Remote): { repositoryUrl: string; branch: string } {
  return { repositoryUrl: htmlUrl, branch: defaultBranch };
}

/** Commits manuals to a pages branch, which it creates where that is missing. Unchanged output makes no commit. */
export async function publishPages(
  remote: Remote,
  repository: Repository,
  publication: Publication,
): Promise<'committed' | 'unchanged'> {
  const { branch, message } = publication;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const from = await readRemoteRef(remote, repository, `refs/heads/${branch}`);
    if (from) await fetchCommit(remote, repository, from);
    const tip = from === undefined ? undefined : await openCommit(repository, from);
    const parent = tip ?? (await openEmpty(repository));
    const tree = await writeTree(remote, repository, parent, await publicationWrites(publication, tip));
    if (!tree) return 'unchanged';
    if ((await commitTo(remote, repository, { branch, from, parent, tree, message })) === 'committed')
      return 'committed';
  }
  throw new TransientError(`The branch ${branch} kept moving while Galley was publishing to it.`);
}
