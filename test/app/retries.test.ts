import { expect, test } from 'vitest';
import { retryAfter } from '../../src/app/retries.js';
import { ConfigError, LimitError } from '../../src/core/errors.js';

const answer = (status: number, headers = {}) =>
  Object.assign(new Error('No'), { name: 'HttpError', status, response: { headers } });

/** The waits in seconds, until the job gives up. */
function waits(error: unknown, failure?: any, attempts = 1): number[] {
  const retry = retryAfter({ attempts, failure }, error);
  return retry ? [retry.delayMs / 1000, ...waits(error, failure, attempts + 1)] : [];
}

test('the first retry comes within a second, and later ones back off', () => {
  const all = waits(answer(502));
  expect(all).toHaveLength(6);
  expect(all[0]).toBeLessThan(1);
  for (const [index, wait] of all.slice(1).entries()) expect(wait).toBeGreaterThan(2 * all[index]!);
});

test('a refusal is tried three times, and a fault of the repository once', () => {
  const errors = [answer(404), new ConfigError('galley.yml', 1, 'No.'), new LimitError('No.')];
  expect(errors.map((error) => waits(error).length)).toEqual([2, 0, 0]);
});

test('retry-after is heeded, and a rate limit costs no attempt', () => {
  expect(retryAfter({ attempts: 1 }, answer(403, { 'retry-after': '90' }))).toEqual({
    delayMs: 90_000,
    attempts: 0,
  });
  expect(retryAfter({ attempts: 1 }, answer(503, { 'retry-after': '5' }))).toEqual({ delayMs: 5000 });
});

test('a job that has given up tries to say so for three days', () => {
  const total = waits(answer(502), { kind: 'github', message: 'No.' }).reduce((sum, wait) => sum + wait);
  expect(total).toBeGreaterThan(3 * 24 * 3600);
});
