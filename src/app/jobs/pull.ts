import { resolveCommit } from '../../git/repository.js';
import { getPull, type Pull } from '../../github/pulls.js';
import { reportOnPull } from '../../github/reporting.js';
import { fetchRefs } from '../../github/transport.js';
import type { PullJob } from '../job.js';
import { cancelUnfinished, openCheck } from './check-run.js';
import { awaitBoth, type JobContext, type JobOutcome } from './context.js';
import { storePreviews } from './previews.js';

// Fixed names, so that refs neither pile up nor collide with those of the repository's other lane.
const [HEAD, BASE] = ['refs/check/head', 'refs/check/base'];

/** How often a long render asks whether its head is still wanted. */
const WATCH_MS = 5000;

/** Checks a pull request's head, or on a re-run, the commit that was asked for. */
export async function checkPull(context: JobContext, job: PullJob): Promise<JobOutcome> {
  const pull = await getPull(context.remote, job.number);
  if (!pull.open && !job.rerun) return void (await cancelUnfinished(context, job));
  const commit = job.rerun ? job.sha : pull.headSha;
  const [run, base] = await awaitBoth(openCheck(context, job, commit), fetchPull(context, pull, commit));

  const result = await runUnlessHeadMoves(context, pull, async (signal) => {
    const report = await context.run('report', { commit, base }, signal);
    return { report, previews: await storePreviews({ ...context, signal }, job, { commit, base }, report) };
  });
  if (!result) {
    await cancelUnfinished(context, job);
    return 'again';
  }
  await reportOnPull(context.remote, run, pull, result.report, {
    previews: result.previews,
    notice: job.notice,
  });
  // Mostly the event was late. But it may have been ahead of the answer, and then no other will come.
  return commit === job.sha ? undefined : 'again';
}

/** Fetches a commit of a pull request, and gives the commit that it is to be compared with. */
export async function fetchPull(
  { remote, clone, content }: JobContext,
  pull: Pull,
  commit: string,
): Promise<string> {
  // The base branch of a closed pull request may hold its commits by now, or be gone.
  const base = pull.open ? `refs/heads/${pull.baseRef}` : pull.baseSha;
  // By its id, since refs/pull/N/head lags behind a push, and has left a commit that is re-run.
  await fetchRefs(remote, clone, [`+${commit}:${HEAD}`, `+${base}:${BASE}`]);
  const baseCommit = await resolveCommit(clone, BASE);
  if (pull.fromFork) content.restrictTo(baseCommit);
  return baseCommit;
}

/** Gives nothing where a newer head has come, so that a slow render does not hold up the push that repairs it. */
async function runUnlessHeadMoves<T>(
  { remote, signal, logError }: JobContext,
  pull: Pull,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setInterval(() => {
    getPull(remote, pull.number).then(
      ({ headSha }) => headSha !== pull.headSha && abort(),
      (error: unknown) => {
        // It may be a rate limit, which asks for silence.
        clearInterval(timer);
        logError(error);
      },
    );
  }, WATCH_MS);
  signal.addEventListener('abort', abort);
  try {
    signal.throwIfAborted();
    return await work(controller.signal);
  } catch (error) {
    if (controller.signal.aborted && !signal.aborted) return undefined;
    throw error;
  } finally {
    clearInterval(timer);
    signal.removeEventListener('abort', abort);
  }
}
