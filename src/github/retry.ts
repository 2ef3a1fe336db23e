import { setTimeout } from 'node:timers/promises';
import { GalleyError } from '../core/errors.js';
import { explain, hasStatus, retryOf } from './failure.js';

const ATTEMPTS = 6;
const FIRST_WAIT_MS = 500;
/** Nobody waits longer than this at a terminal or on a paid runner. */
const LONGEST_WAIT_MS = 15 * 60_000;

/** Repeats a step for the doors that have no queue to do it. What it throws in the end is ready to be shown. */
export async function withRetries<T>(
  step: () => Promise<T>,
  onRetry?: (message: string) => void,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await step();
    } catch (error) {
      // These doors have one token, so a refused one stays refused.
      const retry = attempt < ATTEMPTS && !hasStatus(error, 401) ? retryOf(error) : undefined;
      // The random part keeps two runs that have collided from colliding again.
      const wait = Math.max(retry?.afterMs ?? 0, FIRST_WAIT_MS * 2 ** (attempt - 1) * (1 + Math.random()));
      if (!retry || wait > LONGEST_WAIT_MS) throw new GalleyError(explain(error), { cause: error });
      onRetry?.(`${explain(error)} Trying again in ${Math.ceil(wait / 1000)} s.`);
      await setTimeout(wait);
    }
  }
}
