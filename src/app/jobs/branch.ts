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

/** Refreshes the default branch and publishes its manuals. Only a failure or a re-run gets a check run. */
export async function updateDefaultBranch(
  context: JobContext,
  job: BranchJob,
  previous?: string,
): Promise<void> {
  const { remote, clone, queue } = context;
  const commit = await fetchDefaultBranch(context);
  if (commit === previous)
    throw new TransientError(`GitHub still serves an old head of ${remote.defaultBranch}.`);
  const checked = job.rerun ? job.sha : commit;
  await setJobCommit(context, job, checked);

  if (!(await isRefreshCommit(clone, commit))) {
    const [writes, head] = await Promise.all([context.run('refresh', { commit }), openCommit(clone, commit)]);
    const outcome = await refreshBranch(remote, clone, { branch: remote.defaultBranch, head, writes });
    // The manuals are published once, from the newest commit.
    if (outcome === 'committed' || outcome === 'moved') return updateDefaultBranch(context, job, commit);
  }

  const errors = await publishManuals(context, { commit });
  if (errors.length > 0) {
    const notice = 'The manuals were not published.';
    await reportOnCommit(remote, await openCheck(context, job, checked), reportOf(errors), { notice });
  } else if (job.rerun) {
    await finishCheck(remote, await openCheck(context, job, checked), {
      conclusion: 'success',
      title: 'Refreshed and published',
      summary: `Galley has done all that was due for ${commit}, the head of the default branch.`,
    });
  }
  // Tags are often pushed with the branch, and more than three at once send no event.
  await queue.add({ kind: 'tag-scan', repository: { ...job.repository, cloneUrl: remote.cloneUrl } });
}
