import { type ChildProcess, fork } from 'node:child_process';
import { hasCode, LimitError } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { packagePath } from '../core/package.js';
import { count } from '../core/words.js';
import { OUT_OF_MEMORY, type Reply, type Request } from './messages.js';

export interface WorkerLimits {
  readonly renderMs: number;
  readonly renderMemory: number;
}

export interface WorkerProcess {
  /** Rejects only where the process has ended. */
  ask(request: Request, signal: AbortSignal): Promise<Reply>;
  isAlive(): boolean;
  end(): void;
}

/** All that a worker sees of the environment. It parses strangers' files, so it is given no secret. */
const PASSED_ON = /^(?:PATH|HOME|TMPDIR|GIT_(?:EXEC_PATH|CONFIG_(?:GLOBAL|SYSTEM|NOSYSTEM)))$/;

/** A process and not a thread, because a thread's limits miss Buffers, native code and the programs it starts. */
export function startWorker({ renderMs, renderMemory }: WorkerLimits): WorkerProcess {
  const child = fork(packagePath('dist/worker.js'), [String(renderMemory)], {
    execArgv: [`--max-old-space-size=${renderMemory / MIB}`],
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => PASSED_ON.test(name))),
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    // In a group of its own, its git and Typst end with it, and Ctrl-C lets it finish its task.
    detached: true,
  });
  let isAlive = true;
  let pending: { resolve(reply: Reply): void; reject(reason: unknown): void } | undefined;

  function end(reason: unknown): void {
    if (isAlive) killGroup(child);
    isAlive = false;
    pending?.reject(reason);
  }

  child.on('message', (reply: Reply) => pending?.resolve(reply));
  child.on('error', end);
  child.on('exit', (status, signal) => {
    // V8 aborts when its heap is full.
    const isFull = signal === OUT_OF_MEMORY || signal === 'SIGABRT';
    end(
      isFull
        ? overLimit(`${renderMemory / MIB} MiB of memory`, 'GALLEY_RENDER_MEMORY_MB')
        : new Error(`A worker ended unexpectedly (${signal ?? `exit status ${status}`}).`),
    );
  });

  return {
    isAlive: () => isAlive,
    end: () => end(new Error('The worker was stopped.')),
    async ask(request, signal) {
      const onAbort = (): void => end(signal.reason);
      const onTimeout = (): void => end(overLimit(count(renderMs / 1000, 'second'), 'GALLEY_RENDER_SECONDS'));
      const timer = setTimeout(onTimeout, renderMs);
      signal.addEventListener('abort', onAbort);
      try {
        return await new Promise<Reply>((resolve, reject) => {
          pending = { resolve, reject };
          child.send(request);
        });
      } finally {
        pending = undefined;
        clearTimeout(timer);
        signal.removeEventListener('abort', onAbort);
      }
    },
  };
}

function overLimit(limit: string, variable: string): LimitError {
  return new LimitError(
    `Rendering was stopped at this App's limit of ${limit}. Run "galley build" to see which manual needs ` +
      `that much, or ask whoever runs the App to raise ${variable}.`,
  );
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid) process.kill(-pid, 'SIGKILL');
  } catch (error) {
    // For a group that has already ended, macOS says EPERM.
    if (!hasCode(error, 'ESRCH', 'EPERM')) throw error;
  }
}
