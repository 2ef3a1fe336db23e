import { subjectsOfSuite } from '../../github/check-runs.js';
import { listOpenPulls } from '../../github/pulls.js';
import { jobOfSubject, type SuiteJob } from '../job.js';
import type { JobContext } from './context.js';

/** A re-run whose event does not say what was checked. The commit's check runs do, or else its pull requests. */
export async function rerunSuite(
  { remote, queue }: JobContext,
  { repository, sha, rerun }: SuiteJob,
): Promise<void> {
  const on = { repository, sha, rerun };
  const jobs = (await subjectsOfSuite(remote, sha)).flatMap((subject) => jobOfSubject(subject, on) ?? []);
  for (const job of jobs) await queue.add(job);
  if (jobs.length > 0) return;
  for (const { number, headSha } of await listOpenPulls(remote))
    if (headSha === sha) await queue.add({ ...on, kind: 'pull', number });
}
