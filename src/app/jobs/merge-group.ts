import { reportOnCommit } from '../../github/reporting.js';
import { fetchCommit } from '../../github/transport.js';
import type { MergeGroupJob } from '../job.js';
import { openCheck } from './check-run.js';
import { awaitBoth, type JobContext } from './context.js';

/** Checks what the merge queue is about to merge. Two changes that pass alone can break a manual together. */
export async function checkMergeGroup(context: JobContext, job: MergeGroupJob): Promise<void> {
  const { remote, clone } = context;
  const [run] = await awaitBoth(openCheck(context, job, job.sha), fetchCommit(remote, clone, job.sha));
  await fetchCommit(remote, clone, job.base);
  await reportOnCommit(remote, run, await context.run('report', { commit: job.sha, base: job.base }));
}
