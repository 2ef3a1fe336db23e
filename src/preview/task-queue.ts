import { GalleyError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { packagePath } from '../core/package.js';
import type { TaskInput, TaskOutput } from '../workers/messages.js';
import { openPool, type Pool } from '../workers/pool.js';
import type { TASKS } from './tasks.js';

type Tasks = typeof TASKS;

/** Runs tasks one after another in one worker, which stays warm. */
export interface TaskQueue {
  /** Once `isOutdated` aborts, a task that has not started is dropped. */
  run<N extends keyof Tasks>(
    name: N,
    input: TaskInput<Tasks, N>,
    isOutdated: AbortSignal,
  ): Promise<TaskOutput<Tasks, N>>;
  close(): void;
}

const TIME_LIMIT_MS = 120_000;
const MEMORY_LIMIT = 6144 * MIB;
/** An outdated task may run this long, or three times the slowest so far. Stopping it costs the worker its warm-up. */
const OUTDATED_MS = 5000;

/** `stopsOutdated` is for tasks that someone waits for. Others run to their end, so that their results are cached. */
export function openTaskQueue({ stopsOutdated }: { readonly stopsOutdated: boolean }): TaskQueue {
  let pool: Pool<Tasks> | undefined;
  let last: Promise<unknown> = Promise.resolve();
  let slowestMs = 0;
  let isClosed = false;

  async function runNow<N extends keyof Tasks>(
    name: N,
    input: TaskInput<Tasks, N>,
    isOutdated: AbortSignal,
  ): Promise<TaskOutput<Tasks, N>> {
    isOutdated.throwIfAborted();
    if (isClosed) throw new GalleyError('The preview has stopped.');
    pool ??= openPool({
      entry: packagePath('dist/preview-worker.js'),
      env: process.env,
      renderMs: TIME_LIMIT_MS,
      renderMemory: MEMORY_LIMIT,
      describeLimit: (_, amount) => `Rendering was stopped at the preview's limit of ${amount}.`,
    });
    const start = performance.now();
    const stop = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const stopSoon = (): void => {
      timer = setTimeout(
        () => stop.abort(),
        start + Math.max(OUTDATED_MS, 3 * slowestMs) - performance.now(),
      );
    };
    if (stopsOutdated) isOutdated.addEventListener('abort', stopSoon);
    try {
      const output = await pool.run(name, input, stop.signal);
      slowestMs = Math.max(slowestMs, performance.now() - start);
      return output;
    } finally {
      clearTimeout(timer);
      isOutdated.removeEventListener('abort', stopSoon);
    }
  }

  return {
    run(name, input, isOutdated) {
      const result = last.then(() => runNow(name, input, isOutdated));
      last = result.catch(() => undefined);
      return result;
    },
    close() {
      isClosed = true;
      pool?.close();
    },
  };
}
