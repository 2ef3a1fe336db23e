import { Queue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { LaneScheduler } from './store.js';

const NAME = 'turns';
/** A turn whose process has died passes to another after about this long. */
const LOCK_MS = 6000;

/**
 * Turns across machines. A BullMQ job is one turn of a lane, so that its deduplication keeps a lane to one
 * machine at a time, and its order has a repository with a thousand jobs wait behind one with a single job.
 */
export function createBullScheduler(
  redis: Redis,
  prefix: string,
  onError: (error: unknown) => void,
): LaneScheduler & { close(): Promise<void> } {
  // A turn fails only where Redis did, and is never given up: the lane's jobs count their own attempts.
  const defaultJobOptions = { attempts: 2 ** 30, backoff: 1000, removeOnComplete: true, removeOnFail: true };
  const queue = new Queue<string>(NAME, { connection: redis, prefix, defaultJobOptions }).on(
    'error',
    onError,
  );
  const blocking = redis
    .duplicate({ maxRetriesPerRequest: null, commandTimeout: undefined })
    .on('error', onError);
  const running = new Set<Promise<void>>();
  let worker: Worker<string> | undefined;

  async function wake(lane: string, delayMs: number): Promise<void> {
    // A delayed turn would swallow the turn of a new job, so an alarm waits in its place.
    if (delayMs > 0) await queue.add('alarm', lane, { delay: delayMs });
    else await queue.add('turn', lane, { deduplication: { id: lane, keepLastIfActive: true } });
  }

  return {
    wake,
    start(turn, concurrency) {
      worker = new Worker<string>(
        NAME,
        async ({ name, data: lane }, _token, signal) => {
          const work = name === 'alarm' ? wake(lane, 0) : turn(lane, signal);
          running.add(work);
          await work.finally(() => running.delete(work));
        },
        {
          connection: blocking,
          prefix,
          concurrency,
          lockDuration: LOCK_MS,
          lockRenewTime: LOCK_MS / 3,
          stalledInterval: 1000,
          maxStalledCount: 2 ** 30,
          runRetryDelay: 1000,
        },
      )
        .on('error', onError)
        .on('lockRenewalFailed', (ids) => {
          for (const id of ids) worker?.cancelJob(id);
        });
    },
    async stop() {
      // Without Redis, a gentle close would wait for it to come back.
      await worker?.close(redis.status !== 'ready');
      await Promise.allSettled(running);
    },
    async close() {
      await queue.close();
      blocking.disconnect();
    },
  };
}
