import { availableParallelism } from 'node:os';
import { deserialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { Config } from '../config/schema.js';
import type { Snapshot } from '../git/snapshot.js';
import { nameStep, type Step, THREAD_ARGUMENT } from './parallel-step.js';
import type { ManualResult } from './run-task.js';

// Shares a list of steps with other threads. The main thread takes them from the front, in its usual order, and the
// other threads take them from the back. Each thread opens the project for itself (parallel-thread.ts). Whatever a
// thread fails to deliver, the main thread does itself, so every error comes from there.

/** Each thread holds its own Asciidoctor and snapshot, about 100 MB. */
const MAX_THREADS = 3;
/** A little less than the main thread has, so that a manual that is nested too deep for that is too deep here. */
const STACK_MB = 1;

/** What a thread needs to open the same project. */
export interface ProjectAddress {
  readonly folder: string;
  readonly kind: Snapshot['kind'];
  readonly commit: string | undefined;
  readonly config: Config;
  readonly settings: string;
  readonly hasCache: boolean;
}

export interface ThreadInput extends ProjectAddress {
  readonly steps: readonly Step[];
  /** For each step, the number of the thread that has taken it, or 0. The main thread is 1. */
  readonly owners: Int32Array;
  readonly thread: number;
}

export interface ThreadOutput {
  readonly index: number;
  /** The result, serialised as in the cache, because a message would turn each Buffer into a plain array. */
  readonly bytes: Uint8Array;
}

/** How many threads may work, the main thread included. */
export function countThreads(): number {
  const asked = Number(process.env.GALLEY_THREADS);
  return Number.isInteger(asked) && asked > 0 ? asked : Math.min(availableParallelism(), MAX_THREADS);
}

/** `entry` is a program that, in a thread, calls `runThread`. */
export function shareSteps(
  entry: string,
  address: ProjectAddress,
  steps: readonly Step[],
  otherThreads: number,
): (step: Step) => Promise<ManualResult<unknown> | undefined> {
  const owners = new Int32Array(new SharedArrayBuffer(steps.length * Int32Array.BYTES_PER_ELEMENT));
  const waiting = new Map(steps.map((step, index) => [nameStep(step), index]));
  const threads = Array.from({ length: otherThreads }, (_, index) =>
    startThread(entry, { ...address, steps, owners, thread: index + 2 }),
  );
  return async (step) => {
    const name = nameStep(step);
    const index = waiting.get(name);
    if (index === undefined) return undefined;
    waiting.delete(name);
    const owner = Atomics.compareExchange(owners, index, 0, 1);
    const bytes = await threads[owner - 2]?.(index);
    return bytes && deserialize(bytes);
  };
}

/** Returns a function that waits until the thread has delivered a step, or has ended. */
function startThread(
  entry: string,
  workerData: ThreadInput,
): (index: number) => Promise<Uint8Array | undefined> {
  const delivered = new Map<number, Uint8Array>();
  const waiters = new Set<() => void>();
  let worker: Worker | undefined;
  const wakeWaiters = (): void => {
    worker?.unref();
    for (const wake of waiters) wake();
    waiters.clear();
  };
  try {
    // Naming a command makes the program load its bytecode.
    worker = new Worker(entry, {
      argv: ['check', THREAD_ARGUMENT],
      workerData,
      resourceLimits: { stackSizeMb: STACK_MB },
    });
  } catch {
    // The system may refuse another thread.
  }
  worker
    ?.on('message', ({ index, bytes }: ThreadOutput) => {
      delivered.set(index, bytes);
      wakeWaiters();
    })
    .on('error', () => undefined)
    .on('exit', () => {
      worker = undefined;
      wakeWaiters();
    })
    .unref();

  return async (index) => {
    while (worker && !delivered.has(index)) {
      worker.ref();
      await new Promise<void>((resolve) => waiters.add(resolve));
    }
    const bytes = delivered.get(index);
    delivered.delete(index);
    return bytes;
  };
}
