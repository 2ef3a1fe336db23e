import { fork } from 'node:child_process';
import { LimitError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { count } from '../core/words.js';
import { killTree } from './kill-tree.js';
import { type Answer, OUT_OF_MEMORY_FD, type Question, type Reply, type Request } from './messages.js';

export interface WorkerOptions {
  /** The built file that calls `serveTasks`. */
  readonly entry: string;
  /** The worker's whole environment. */
  readonly env: NodeJS.ProcessEnv;
  /** The time for one task. */
  readonly renderMs: number;
  /** In bytes. */
  readonly renderMemory: number;
  /** The message for a task that was stopped. `amount` is like "180 seconds" or "256 MiB of memory". */
  describeLimit(kind: 'time' | 'memory', amount: string): string;
}

/** Answers a task's `askParent`. */
export type Answerer = (question: never) => Promise<unknown>;

export interface WorkerProcess {
  /** Rejects only where the process has ended. */
  ask(request: Request, signal: AbortSignal, answer?: Answerer): Promise<Reply>;
  isAlive(): boolean;
  end(): void;
}

/** A process and not a thread, because a thread's limits miss Buffers, native code and the programs it starts. */
export function startWorker(options: WorkerOptions): WorkerProcess {
  const { entry, env, renderMs, renderMemory, describeLimit } = options;
  const child = fork(entry, [String(renderMemory)], {
    execArgv: [`--max-old-space-size=${renderMemory / MIB}`],
    env,
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc', 'pipe'],
    // In a group of its own, its git and Typst end with it, and Ctrl-C lets it finish its task.
    detached: process.platform !== 'win32',
  });
  const outOfMemory = (): LimitError =>
    new LimitError(describeLimit('memory', `${renderMemory / MIB} MiB of memory`));
  let isAlive = true;
  let pending:
    | { resolve(reply: Reply): void; reject(reason: unknown): void; answer(question: Question): void }
    | undefined;

  function end(reason: unknown): void {
    if (isAlive && child.pid) killTree(child.pid);
    isAlive = false;
    pending?.reject(reason);
  }

  child.on('message', (message: Reply | Question) =>
    'question' in message ? pending?.answer(message) : pending?.resolve(message),
  );
  child.on('error', end);
  child.stdio?.[OUT_OF_MEMORY_FD]?.on('data', () => end(outOfMemory())).on('error', end);
  child.on('exit', (status, signal) => {
    // V8 aborts when its heap is full. On Windows that gives the exit status 134.
    if (signal === 'SIGABRT' || status === 134) end(outOfMemory());
    else end(new Error(`A worker ended unexpectedly (${signal ?? `exit status ${status}`}).`));
  });

  return {
    isAlive: () => isAlive,
    end: () => end(new Error('The worker was stopped.')),
    async ask(request, signal, answerer) {
      const onAbort = (): void => end(signal.reason);
      const onTimeout = (): void =>
        end(new LimitError(describeLimit('time', count(renderMs / 1000, 'second'))));
      const clock = startClock(renderMs, onTimeout);
      const answer = ({ id, question }: Question): void => {
        const answering =
          answerer?.(question as never) ?? Promise.reject(new Error('This task may ask nothing.'));
        // The time that a download takes is not the task's.
        clock
          .pauseDuring(answering)
          .then((answer) => isAlive && child.send({ id, answer } satisfies Answer), end);
      };
      signal.addEventListener('abort', onAbort);
      try {
        return await new Promise<Reply>((resolve, reject) => {
          pending = { resolve, reject, answer };
          child.send(request);
        });
      } finally {
        pending = undefined;
        clock.stop();
        signal.removeEventListener('abort', onAbort);
      }
    },
  };
}

interface Clock {
  pauseDuring<T>(work: Promise<T>): Promise<T>;
  stop(): void;
}

function startClock(limitMs: number, onTimeout: () => void): Clock {
  let [leftMs, since, pauses] = [limitMs, Date.now(), 0];
  let timer = setTimeout(onTimeout, leftMs);
  function pause(): void {
    if (pauses++ > 0) return;
    clearTimeout(timer);
    leftMs -= Date.now() - since;
  }
  return {
    stop: pause,
    pauseDuring(work) {
      pause();
      return work.finally(() => {
        if (--pauses > 0) return;
        since = Date.now();
        timer = setTimeout(onTimeout, Math.max(0, leftMs));
      });
    },
  };
}
