import { explainFailure, hasStatus, redact, retryOf } from '../github/failure.js';
import { type Failure, failureOf } from '../workers/failure.js';
import { installationOf, type Job, jobKeyOf } from './job.js';
import { reportJobFailure, runJob } from './jobs/index.js';
import { markInstalled } from './jobs/removal.js';
import type { Attempt, Retry } from './queue.js';
import { MAX_ATTEMPTS, retryAfter } from './retries.js';
import type { Services } from './services.js';
import type { Entry } from './store/store.js';

const LOOK_AGAIN_MS = 2000;

const INTERRUPTED: Failure = {
  kind: 'known',
  message: `The App was stopped in the middle of this job ${MAX_ATTEMPTS} times. Its log may say why. Re-run the check to try again.`,
};

/** Runs one attempt at a job, and says what is to become of it. */
export function createJobRunner(services: Services): Attempt {
  const { store, metrics, log } = services;
  return async (entry, signal) => {
    const { job, attempts, failure } = entry;
    const heldMs = ((await store.notes.get<number>(pauseKey(job))) ?? 0) - Date.now();
    if (heldMs > 0) return { delayMs: heldMs, attempts: attempts - 1 };
    if (!failure && attempts > MAX_ATTEMPTS) return { delayMs: 0, attempts: 0, failure: INTERRUPTED };

    const stopClock = metrics.duration.startTimer({ kind: job.kind });
    const started = Date.now();
    metrics.running.inc();
    try {
      const ending = await (failure
        ? reportJobFailure(services, job, failure, signal)
        : runJob(services, job, signal));
      if (!failure && ('sha' in job || job.kind === 'tag-scan'))
        await markInstalled(services, job.repository, started);
      if (!failure) metrics.attempts.inc({ kind: job.kind, outcome: 'done' });
      log['sha' in job ? 'info' : 'debug'](
        `${describeJob(job)}: ${failure ? 'reported the failure' : 'done'}.`,
      );
      return ending === 'again' && attempts === 1 ? { delayMs: LOOK_AGAIN_MS } : undefined;
    } catch (error) {
      signal.throwIfAborted();
      return await handleFailure(services, entry, error);
    } finally {
      stopClock();
      metrics.running.dec();
    }
  };
}

async function handleFailure(services: Services, entry: Entry, error: unknown): Promise<Retry | undefined> {
  const { access, clones, metrics, log } = services;
  const { job, attempts } = entry;
  const installation = installationOf(job);
  const { kind, stack } = failureOf(error);
  const reason = explainFailure(error);
  const retry = retryAfter(entry, error);

  // A token may have been revoked, or predate a permission that has since been granted.
  // A scan's token may also predate the repository, and git gives no status for that.
  const isRefused = hasStatus(error, 401, 403, 404) || (job.kind === 'tag-scan' && !retryOf(error));
  if (installation && isRefused && !retryOf(error)?.rateLimited) access.forget(installation);
  const { afterMs } = retryOf(error) ?? {};
  if (afterMs) await pauseInstallation(services, job, Date.now() + afterMs);
  // Reading a whole clone is slow, so a first failure is put down to the network.
  if (retry && 'repository' in job && kind !== 'github' && [2, 4].includes(attempts))
    await clones.repair(job.repository.id);

  metrics.attempts.inc({ kind: job.kind, outcome: retry ? 'retried' : 'gave-up' });
  if (retry) {
    log.warn(`${describeJob(job)}: ${reason} Trying again in ${(retry.delayMs / 1000).toFixed(1)} s.`);
    return retry;
  }
  log[kind === 'config' ? 'info' : 'error'](
    `${describeJob(job)}: gave up. ${stack ? redact(stack) : reason}`,
  );
  return entry.failure ? undefined : { delayMs: 0, attempts: 0, failure: { kind, message: reason } };
}

/** A rate limit holds for a whole installation, so all its jobs wait, on every machine. */
async function pauseInstallation({ store }: Services, job: Job, time: number): Promise<void> {
  const held = (await store.notes.get<number>(pauseKey(job))) ?? 0;
  await store.notes.set(pauseKey(job), Math.max(held, time));
}

function pauseKey(job: Job): string {
  return `hold/${installationOf(job) ?? 'app'}`;
}

function describeJob(job: Job): string {
  if (!('repository' in job)) return jobKeyOf(job);
  return jobKeyOf(job).replace(/^\d+\//, `${job.repository.owner}/${job.repository.repo} `);
}
