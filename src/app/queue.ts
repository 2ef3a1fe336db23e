import { randomUUID } from 'node:crypto';
import { type Job, jobKeyOf, laneOf } from './job.js';
import type { Entry, Store } from './store/store.js';

/** What an attempt that is not the last asks for. */
export interface Retry extends Partial<Pick<Entry, 'attempts' | 'failure'>> {
  readonly delayMs: number;
}

export type Attempt = (entry: Entry, signal: AbortSignal) => Promise<Retry | undefined>;

export interface Queue {
  /** Resolves once the job is stored. It takes the place of a waiting job with its key, and follows a running one. */
  add(job: Job, delayMs?: number): Promise<void>;
  work(attempt: Attempt, concurrency: number): Promise<void>;
  /** Starts no more jobs. Those that outlast the grace are interrupted, and stay stored. */
  stop(graceMs: number): Promise<void>;
}

export function openQueue({ jobs, turns }: Pick<Store, 'jobs' | 'turns'>): Queue {
  const running = new Set<AbortController>();

  async function run(entry: Entry, attempt: Attempt, lost?: AbortSignal): Promise<void> {
    const controller = new AbortController();
    lost?.addEventListener('abort', () => controller.abort(), { once: true });
    running.add(controller);
    try {
      const started = { ...entry, attempts: entry.attempts + 1 };
      await jobs.update(started);
      const retry = await attempt(started, controller.signal);
      if (!retry) return await jobs.remove(entry);
      const { delayMs, ...changes } = retry;
      await jobs.update({ ...started, ...changes, dueAt: Date.now() + delayMs });
    } catch (error) {
      if (!controller.signal.aborted) throw error;
      // The interruption was not the job's fault, so it costs no attempt.
      await jobs.update(entry);
    } finally {
      running.delete(controller);
    }
  }

  return {
    async add(job, delayMs = 0) {
      const [lane, dueAt] = [laneOf(job), Date.now() + delayMs];
      await jobs.put({ key: jobKeyOf(job), lane, id: randomUUID(), job, dueAt, attempts: 0 });
      await turns.wake(lane, delayMs);
    },

    async work(attempt, concurrency) {
      for (const lane of await jobs.lanes()) await turns.wake(lane, 0);
      turns.start(async (lane, lost) => {
        const entry = await jobs.first(lane);
        if (entry && entry.dueAt <= Date.now()) await run(entry, attempt, lost);
        const next = entry && (await jobs.first(lane));
        if (next) await turns.wake(lane, next.dueAt - Date.now());
      }, concurrency);
    },

    async stop(graceMs) {
      const timer = setTimeout(() => {
        for (const controller of running) controller.abort();
      }, graceMs);
      await turns.stop().finally(() => clearTimeout(timer));
    },
  };
}
