import { setTimeout } from 'node:timers/promises';
import { GalleyError } from '../core/errors.js';
import { explainFailure, hasStatus, retryOf } from './failure.js';

const ATTEMPTS = 6;
const FIRST_WAIT_MS = 500;
/** Nobody waits longer than this at a terminal or on a paid runner. */
const LONGEST_WAIT_MS = 15 * 60_000;

/** Retries a step for the Action and the command line, which have no queue. Its final error is ready to be shown. */
export async function withRetries<T>(
  step: () => Promise<T>,
  onRetry?: (message: string) => void,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await step();
    } catch (error) {
      // There is only one token, so a 401 would come again.
      const retry = attempt < ATTEMPTS && !hasStatus(error, 401) ? retryOf(error) : undefined;
      // The random part keeps two runs that have collided from colliding again.
      const wait = Math.max(retry?.afterMs ?? 0, FIRST_WAIT_MS * 2 ** (attempt - 1) * (1 + Math.random()));
      if (!retry || wait > LONGEST_WAIT_MS) throw new GalleyError(explainFailure(error), { cause: error });
      onRetry?.(`${explainFailure(error)} Trying again in ${Math.ceil(wait / 1000)} s.`);
      await setTimeout(wait);
    }
  }
}
