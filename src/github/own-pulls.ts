import { GalleyError } from '../core/errors.js';
import { hasStatus, TransientError } from './failure.js';
import { GITHUB } from './limits.js';
import { type PullData, pullFrom } from './pulls.js';
import { type Remote, unlessRefused } from './remote.js';

// The pull requests that Galley opens from branches of its own.

export interface ListedPull extends PullData {
  readonly title: string;
  readonly body: string | null;
  readonly html_url?: string;
  readonly merged_at?: string | null;
  /** Newer versions of the API leave it out. */
  readonly merge_commit_sha?: string | null;
}

interface PullFields {
  readonly head: string;
  readonly base: string;
  /** For a new pull request. People may edit it afterwards. */
  readonly title: string;
  readonly body: string;
}

/** The newest hundred pull requests from a branch of this repository, the newest first. */
export async function listBranchPulls(
  { api, at }: Remote,
  branch: string,
  state: 'open' | 'all',
): Promise<ListedPull[]> {
  const query = { ...at, state, head: `${at.owner}:${branch}`, per_page: GITHUB.pageSize };
  const { data } = await api.rest.pulls.list(query);
  // GitHub ignores a filter that it does not understand, and then lists everybody's pull requests.
  return data
    .filter((pull) => pull.head.ref === branch && !pullFrom(pull, at).fromFork)
    .sort((a, b) => b.number - a.number);
}

/** Opens the pull request, or updates the body of the open one. With `retitle`, it updates the title too. */
export async function savePull(
  { api, at }: Remote,
  open: ListedPull | undefined,
  fields: PullFields,
  { retitle = false } = {},
): Promise<void> {
  if (open) {
    const [title, body] = [retitle ? fields.title : undefined, fields.body];
    if (open.body?.trim() !== body.trim() || (title ?? open.title) !== open.title)
      await api.rest.pulls.update({ ...at, pull_number: open.number, title, body });
    return;
  }
  try {
    await api.rest.pulls.create({ ...at, ...fields });
  } catch (error) {
    if (hasStatus(error, 422) && error.message.includes('already exists'))
      throw new TransientError('Another run opened the pull request at the same time.');
    if (hasStatus(error, 403) && error.message.includes('not permitted to create'))
      throw new GalleyError(
        `GitHub does not let this workflow open a pull request from ${fields.head}. In the repository's settings, under Actions, General, turn on "Allow GitHub Actions to create and approve pull requests".`,
      );
    throw error;
  }
}

export async function closePull({ api, at }: Remote, { number }: ListedPull): Promise<void> {
  await api.rest.pulls.update({ ...at, pull_number: number, state: 'closed' });
}

/** GitHub may have deleted a merged branch itself, or a rule may keep it. Neither does any harm. */
export async function deleteBranch({ api, at }: Remote, branch: string): Promise<void> {
  await unlessRefused(api.rest.git.deleteRef({ ...at, ref: `heads/${branch}` }));
}
