import { inlineCode } from '../core/markdown.js';
import { hasStatus, TransientError } from './failure.js';
import { fitMarkdown, GITHUB } from './limits.js';
import { pullFrom } from './pulls.js';
import { type Remote, unlessRefused } from './remote.js';
import type { NewTree } from './tree.js';

// The one pull request that carries refreshed files to a protected branch.

export const REFRESH_BRANCH = 'galley/refresh';

const TITLE = 'Refresh derived files';
const MAX_LISTED = 100;

interface OpenPull {
  readonly number: number;
  readonly body: string | null;
  readonly base: { readonly ref: string };
}

export async function proposeRefresh(remote: Remote, base: string, tree: NewTree): Promise<void> {
  const { api, at } = remote;
  const body = describe(base, tree);
  const pull = (await openPulls(remote)).find((pull) => pull.base.ref === base);
  if (pull) {
    if (pull.body !== body) await api.rest.pulls.update({ ...at, pull_number: pull.number, body });
    return;
  }
  try {
    await api.rest.pulls.create({ ...at, head: REFRESH_BRANCH, base, title: TITLE, body });
  } catch (error) {
    const isRace = hasStatus(error, 422) && error.message.includes('already exists');
    throw isRace ? new TransientError('Another run opened the pull request at the same time.') : error;
  }
}

/** The branch goes last, because it is the sign that there is something to withdraw. */
export async function withdrawRefresh(remote: Remote): Promise<void> {
  const { api, at } = remote;
  for (const { number } of await openPulls(remote))
    await api.rest.pulls.update({ ...at, pull_number: number, state: 'closed' });
  // GitHub may have deleted the merged branch itself, or a rule may keep it. Neither does any harm.
  await unlessRefused(api.rest.git.deleteRef({ ...at, ref: `heads/${REFRESH_BRANCH}` }));
}

async function openPulls({ api, at }: Remote): Promise<OpenPull[]> {
  const { data } = await api.rest.pulls.list({ ...at, state: 'open', head: `${at.owner}:${REFRESH_BRANCH}` });
  // GitHub ignores a filter that it does not understand, and then lists everybody's pull requests.
  return data.filter((pull) => pull.head.ref === REFRESH_BRANCH && !pullFrom(pull, at).fromFork);
}

function describe(base: string, { blobs, removals }: NewTree): string {
  const items = [
    ...blobs.map(({ path }) => `- ${inlineCode(path)}`),
    ...removals.map((path) => `- ${inlineCode(path)} (removed)`),
  ];
  const more = items.length > MAX_LISTED ? [`- and ${items.length - MAX_LISTED} more`] : [];
  const blocks = [
    `These files no longer match their sources. ${inlineCode(base)} is protected, so Galley cannot commit them there.`,
    [...items.slice(0, MAX_LISTED), ...more].join('\n'),
    `Galley rewrites this branch after each push to ${inlineCode(base)}, and closes the pull request when nothing is stale. Put your own changes elsewhere.`,
  ];
  return fitMarkdown(blocks.join('\n\n'), GITHUB.commentBytes);
}
