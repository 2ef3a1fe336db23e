const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const pending = new Set<() => void>();

/** Like `try` and `finally`, but the clean-up also runs where a signal such as Ctrl-C ends the process. */
export async function withCleanup<T>(work: () => Promise<T>, cleanUp: () => void): Promise<T> {
  const finish = (): void => {
    if (!pending.delete(finish)) return;
    if (pending.size === 0) for (const signal of SIGNALS) process.off(signal, interrupt);
    cleanUp();
  };
  if (pending.size === 0) for (const signal of SIGNALS) process.on(signal, interrupt);
  pending.add(finish);
  try {
    return await work();
  } finally {
    finish();
  }
}

function interrupt(signal: NodeJS.Signals): void {
  for (const finish of [...pending].reverse()) finish();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}
