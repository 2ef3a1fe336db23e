import { ConfigError, LimitError } from '../core/errors.js';
import { retryOf } from '../github/failure.js';
import type { Retry } from './queue.js';
import type { Entry } from './store/store.js';

/** The waits after each attempt. The last goes on for a job that has only its failure left to report. */
const WAITS_MS = [0.5, 2, 8, 30, 120, 600, 3600].map((seconds) => seconds * 1000);

export const MAX_ATTEMPTS: number = WAITS_MS.length;
/** For a failure that GitHub calls final. Just after a push, even a 404 can pass. */
const FEW_ATTEMPTS = 3;
/** Three days, so that no check run is left spinning by an outage. */
const REPORT_ATTEMPTS = 80;

/** When to try a failed job again, or undefined where it is time to give up. */
export function retryAfter(
  { attempts, failure }: Pick<Entry, 'attempts' | 'failure'>,
  error: unknown,
): Retry | undefined {
  if (error instanceof ConfigError || error instanceof LimitError) return undefined;
  const retry = retryOf(error);
  // The random part spreads out the jobs that one outage has hit.
  const wait = (WAITS_MS[Math.min(attempts, MAX_ATTEMPTS) - 1] ?? 0) * (1 + Math.random() / 4);
  const delayMs = Math.ceil(Math.max(wait, retry?.afterMs ?? 0));
  // Being told to wait is no failure of the job's.
  if (retry?.rateLimited && retry.afterMs) return { delayMs, attempts: attempts - 1 };
  const allowed = retry ? (failure ? REPORT_ATTEMPTS : MAX_ATTEMPTS) : FEW_ATTEMPTS;
  return attempts < allowed ? { delayMs } : undefined;
}
