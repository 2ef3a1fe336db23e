import { inlineText } from '../../core/markdown.js';
import { openCommit } from '../../git/stored.js';
import { finishCheck } from '../../github/check-results.js';
import { TransientError } from '../../github/failure.js';
import { isRefreshCommit, refreshBranch } from '../../github/refresh.js';
import { reportOnCommit } from '../../github/reporting.js';
import { reportOf } from '../../report/report.js';
import type { BranchJob } from '../job.js';
import { openCheck, setJobCommit } from './check-run.js';
import type { JobContext } from './context.js';
import { fetchDefaultBranch, publishManuals } from './publish.js';
import { queueReleasePull } from './release-pull.js';

/** Refreshes the default branch and publishes its manuals. Only a problem or a re-run gets a check run. */
export async function updateDefaultBranch(
  context: JobContext,
  job: BranchJob,
  previous?: string,
): Promise<void> {
  const { remote, queue } = context;
  const commit = await fetchDefaultBranch(context);
  if (commit === previous)
    throw new TransientError(`GitHub still serves an old head of ${remote.defaultBranch}.`);
  const checked = job.rerun ? job.sha : commit;
  await setJobCommit(context, job, checked);

  // A failed refresh is reported in the end. It must not hold back the manuals, which are built from the sources.
  const [refresh] = await Promise.allSettled([refreshCommit(context, commit)]);
  context.signal.throwIfAborted();
  // The manuals are published once, from the newest commit.
  if (refresh.status === 'fulfilled' && refresh.value) return updateDefaultBranch(context, job, commit);

  // Tags are often pushed with the branch, and more than three at once send no event.
  const repository = { ...job.repository, cloneUrl: remote.cloneUrl };
  await queue.add({ kind: 'tag-scan', repository });
  await queueReleasePull(context, repository, commit);
  const { errors, pagesProblems, hasCreatedBranch } = await publishManuals(context, { commit });
  if (refresh.status === 'rejected') throw refresh.reason;

  if (errors.length > 0) {
    const notice = 'The manuals were not published.';
    await reportOnCommit(remote, await openCheck(context, job, checked), reportOf(errors), { notice });
  } else if (job.rerun) {
    const done = `Galley has done all that was due for ${commit}, the head of the default branch.`;
    await finishCheck(remote, await openCheck(context, job, checked), {
      conclusion: 'success',
      title: 'Refreshed and published',
      summary: [done, ...pagesProblems.map(inlineText)].join('\n\n'),
    });
  } else if (hasCreatedBranch && pagesProblems.length > 0) {
    // Only the first time, because the owner may serve the branch in some other way.
    await finishCheck(remote, await openCheck(context, job, checked), {
      conclusion: 'neutral',
      title: 'Published, but GitHub Pages does not show the manuals yet',
      summary: pagesProblems.map(inlineText).join('\n\n'),
    });
  }
}

/** Commits or proposes the stale files. Returns whether the branch now has a newer head. */
async function refreshCommit({ remote, clone, run }: JobContext, commit: string): Promise<boolean> {
  if (await isRefreshCommit(clone, commit)) return false;
  const [writes, head] = await Promise.all([run('refresh', { commit }), openCommit(clone, commit)]);
  const outcome = await refreshBranch(remote, clone, { branch: remote.defaultBranch, head, writes });
  return outcome === 'committed' || outcome === 'moved';
}
