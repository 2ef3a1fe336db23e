import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { failureOf } from '../workers/failure.js';
import type { Reply, Request } from '../workers/messages.js';
import { watch } from '../workers/watchdog.js';

// The entry of a worker process, and of the thread that watches it. `workers/process.ts` starts it.

if (isMainThread) serveTasks();
else watch(workerData.memoryLimit, workerData.parent);

function serveTasks(): void {
  const [, entry = '', memoryLimit] = process.argv;
  new Worker(entry, { workerData: { memoryLimit: Number(memoryLimit), parent: process.ppid } }).unref();
  // The engine loads its parsers when it first needs them. A worker has time to spare before that.
  const loading = Promise.all([
    import('./tasks/index.js'),
    import('../config/parse.js'),
    import('../asciidoc/analyze.js'),
  ]);
  process.on('disconnect', () => process.kill(-process.pid, 'SIGKILL'));
  process.on('message', async ({ name, input }: Request) => {
    const [{ TASKS }] = await loading;
    const task = TASKS[name] as (input: unknown) => Promise<unknown>;
    const result = await task(input).then(
      (output) => ({ output }),
      (error: unknown) => ({ failure: failureOf(error) }),
    );
    process.send?.({ ...result, memory: process.memoryUsage.rss() } satisfies Reply);
  });
}
