import { listChecks, subjectOf } from '../../github/check-runs.js';
import { listOpenPulls } from '../../github/pulls.js';
import type { PullScanJob } from '../job.js';
import { bookStart, type Pace } from '../pace.js';
import type { Services } from '../services.js';
import type { Store } from '../store/store.js';
import { connectForScan, scanRefs } from './scan.js';

/**
 * A check creates a run and often a comment, and GitHub allows an installation 500 creations an hour. Old pull
 * requests get about half of them, so that new ones are not held up.
 */
const CHECKS = { name: 'checks', gapMs: 30_000, burst: 25 };
/** Each of these mints a token, and most then find nothing to do. */
const PUSHES = { name: 'pushes', gapMs: 2000, burst: 10 };

/** Queues a check for each open pull request whose head has none, beginning with the one that changed last. */
export async function scanPulls(services: Services, job: PullScanJob, signal: AbortSignal): Promise<void> {
  const { queue, store } = services;
  const remote = await connectForScan(services, job.repository, signal);
  if (remote.archived) return;
  const repository = { ...job.repository, cloneUrl: remote.cloneUrl };

  if (job.resumed) {
    const ref = `refs/heads/${remote.defaultBranch}`;
    const sha = (await scanRefs(services, repository, ref, signal)).get(ref);
    if (sha) await queue.add({ kind: 'branch', repository, sha }, await bookBacklog(store, job, PUSHES));
  }
  for (const { number, headSha: sha } of await listOpenPulls(remote)) {
    const runs = (await listChecks(remote, sha)) ?? [];
    if (
      runs.some(
        (run) =>
          run.completed && run.conclusion !== 'cancelled' && subjectOf(run.externalId) === `pull/${number}`,
      )
    )
      continue;
    await queue.add({ kind: 'pull', repository, number, sha }, await bookBacklog(store, job, CHECKS));
  }
}

/** The delay for the installation's next job of a kind. */
async function bookBacklog(
  { notes }: Store,
  { repository }: PullScanJob,
  pace: Pace & { name: string },
): Promise<number> {
  const key = `backlog/${repository.installation}/${pace.name}`;
  const { booked, delayMs } = bookStart(pace, (await notes.get<number>(key)) ?? 0);
  await notes.set(key, booked);
  return delayMs;
}
