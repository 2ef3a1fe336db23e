import { errorOf } from './failure.js';
import type { Input, Output, TaskName } from './messages.js';
import { startWorker, type WorkerLimits, type WorkerProcess } from './process.js';

export interface Pool {
  /** Runs a task in a worker of its own. Past the limits on time and memory, it throws a `LimitError`. */
  run<N extends TaskName>(name: N, input: Input<N>, signal: AbortSignal): Promise<Output<N>>;
  size(): number;
  close(): void;
}

const IDLE_MS = 5 * 60_000;

/** Keeps workers warm between tasks. It needs no bound: a job runs one task at a time, and the queue bounds jobs. */
export function openPool(limits: WorkerLimits): Pool {
  const busy = new Set<WorkerProcess>();
  // The last is the most recently used, and so the one whose code is best optimised.
  let idle = [{ worker: startWorker(limits), since: Date.now() }];
  let isOpen = true;

  const sweeper = setInterval(() => {
    for (const { worker, since } of idle.slice(0, -1)) if (since + IDLE_MS < Date.now()) worker.end();
  }, IDLE_MS).unref();

  function take(): WorkerProcess {
    idle = idle.filter(({ worker }) => worker.isAlive());
    const worker = idle.pop()?.worker ?? startWorker(limits);
    busy.add(worker);
    return worker;
  }

  function giveBack(worker: WorkerProcess): void {
    busy.delete(worker);
    if (worker.isAlive()) idle.push({ worker, since: Date.now() });
    else if (isOpen && idle.length === 0) idle.push({ worker: startWorker(limits), since: Date.now() });
  }

  return {
    async run<N extends TaskName>(name: N, input: Input<N>, signal: AbortSignal) {
      signal.throwIfAborted();
      const worker = take();
      try {
        const reply = await worker.ask({ name, input }, signal);
        // What one task leaves behind must not put the next repository over the limit.
        if (reply.memory > limits.renderMemory / 3) worker.end();
        if ('failure' in reply) throw errorOf(reply.failure);
        return reply.output as Output<N>;
      } finally {
        giveBack(worker);
      }
    },
    size: () => busy.size + idle.filter(({ worker }) => worker.isAlive()).length,
    close() {
      isOpen = false;
      clearInterval(sweeper);
      for (const worker of [...busy, ...idle.map((one) => one.worker)]) worker.end();
    },
  };
}
