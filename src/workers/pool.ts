import { errorOf } from './failure.js';
import type { TaskInput, TaskOutput, Tasks } from './messages.js';
import { type Answerer, startWorker, type WorkerOptions, type WorkerProcess } from './process.js';

export interface Pool<T extends Tasks> {
  /** Runs a task in a worker of its own. Past the limits on time and memory, it throws a `LimitError`. */
  run<N extends keyof T & string>(
    name: N,
    input: TaskInput<T, N>,
    signal: AbortSignal,
    answer?: Answerer,
  ): Promise<TaskOutput<T, N>>;
  size(): number;
  close(): void;
}

const IDLE_MS = 5 * 60_000;

/** Keeps workers warm between tasks. It needs no bound: a job runs one task at a time, and the queue bounds jobs. */
export function openPool<T extends Tasks>(options: WorkerOptions): Pool<T> {
  const busy = new Set<WorkerProcess>();
  // The last is the most recently used, and so the one whose code is best optimised.
  let idle = [{ worker: startWorker(options), since: Date.now() }];
  let isOpen = true;

  const sweeper = setInterval(() => {
    for (const { worker, since } of idle.slice(0, -1)) if (since + IDLE_MS < Date.now()) worker.end();
  }, IDLE_MS).unref();

  function take(): WorkerProcess {
    idle = idle.filter(({ worker }) => worker.isAlive());
    const worker = idle.pop()?.worker ?? startWorker(options);
    busy.add(worker);
    return worker;
  }

  function giveBack(worker: WorkerProcess): void {
    busy.delete(worker);
    if (worker.isAlive()) idle.push({ worker, since: Date.now() });
    else if (isOpen && idle.length === 0) idle.push({ worker: startWorker(options), since: Date.now() });
  }

  return {
    async run<N extends keyof T & string>(
      name: N,
      input: TaskInput<T, N>,
      signal: AbortSignal,
      answer?: Answerer,
    ) {
      signal.throwIfAborted();
      const worker = take();
      try {
        const reply = await worker.ask({ name, input }, signal, answer);
        // What one task leaves behind must not put the next repository over the limit.
        if (reply.memory > options.renderMemory / 3) worker.end();
        if ('failure' in reply) throw errorOf(reply.failure);
        return reply.output as TaskOutput<T, N>;
      } finally {
        giveBack(worker);
      }
    },
    size: () => busy.size + idle.filter(({ worker }) => worker.isAlive()).length,
    close() {
      isOpen = false;
      clearInterval(sweeper);
      for (const worker of [...busy, ...idle.map((entry) => entry.worker)]) worker.end();
    },
  };
}
