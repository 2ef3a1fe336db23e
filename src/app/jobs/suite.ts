import { subjectsOfSuite } from '../../github/check-runs.js';
import { jobOfSubject, type SuiteJob } from '../job.js';
import type { Context } from './context.js';

/** "Re-run all checks". Only the commit's check runs say what they were about. */
export async function rerunSuite(
  { remote, queue }: Context,
  { repository, sha, rerun }: SuiteJob,
): Promise<void> {
  for (const subject of await subjectsOfSuite(remote, sha)) {
    const job = jobOfSubject(subject, { repository, sha, rerun });
    if (job) await queue.add(job);
  }
}
