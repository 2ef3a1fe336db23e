import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { failureOf } from './failure.js';
import { killTree } from './kill-tree.js';
import type { Answer, Question, Reply, Request, Tasks } from './messages.js';
import { startWatchdog } from './watchdog.js';

const unanswered = new Map<number, (answer: unknown) => void>();
let lastId = 0;

/** For a task: asks the `answer` function that was given to `pool.run`. If that fails, the worker is ended. */
export async function askParent<Q, A>(question: Q): Promise<A> {
  const id = ++lastId;
  const answer = await new Promise((resolve) => {
    unanswered.set(id, resolve);
    process.send?.({ id, question } satisfies Question);
  });
  unanswered.delete(id);
  return answer as A;
}

/**
 * The body of a worker's entry file. That file is loaded twice: as the process, and as the thread that watches
 * its memory. Import the tasks inside `loadTasks`, so that the thread does not load them too.
 */
export function serveTasks(loadTasks: () => Promise<Tasks>): void {
  if (!isMainThread) {
    startWatchdog(workerData.memoryLimit, workerData.parent);
    return;
  }
  const [, entry = '', memoryLimit] = process.argv;
  new Worker(entry, { workerData: { memoryLimit: Number(memoryLimit), parent: process.ppid } }).unref();
  const loading = loadTasks();
  process.on('disconnect', () => killTree(process.pid));
  process.on('message', async (message: Request | Answer) => {
    if ('answer' in message) return unanswered.get(message.id)?.(message.answer);
    const { name, input } = message;
    const task = (await loading)[name] as (input: unknown) => Promise<unknown>;
    const result = await task(input).then(
      (output) => ({ output }),
      (error: unknown) => ({ failure: failureOf(error) }),
    );
    process.send?.({ ...result, memory: process.memoryUsage.rss() } satisfies Reply);
  });
}
