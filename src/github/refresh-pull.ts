import { inlineCode } from '../core/markdown.js';
import { fitMarkdown, GITHUB } from './limits.js';
import { closePull, deleteBranch, listBranchPulls, savePull } from './own-pulls.js';
import type { Remote } from './remote.js';
import type { TreeChanges } from './tree.js';

// The one pull request that carries refreshed files to a protected branch.

export const REFRESH_BRANCH = 'galley/refresh';

const TITLE = 'Refresh derived files';
const MAX_LISTED = 100;

export async function proposeRefresh(remote: Remote, base: string, changes: TreeChanges): Promise<void> {
  const open = (await listBranchPulls(remote, REFRESH_BRANCH, 'open')).find((pull) => pull.base.ref === base);
  await savePull(remote, open, { head: REFRESH_BRANCH, base, title: TITLE, body: describe(base, changes) });
}

/** The branch goes last, because it is the sign that there is something to withdraw. */
export async function withdrawRefresh(remote: Remote): Promise<void> {
  for (const pull of await listBranchPulls(remote, REFRESH_BRANCH, 'open')) await closePull(remote, pull);
  await deleteBranch(remote, REFRESH_BRANCH);
}

function describe(base: string, { blobs, removals }: TreeChanges): string {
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
