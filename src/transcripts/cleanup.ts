import { constants } from 'node:os';

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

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
  if (process.listenerCount(signal) === 0) resendSignal(signal);
}

/** Lets a signal that was held back take effect. Windows cannot send most signals, so the process exits there. */
export function resendSignal(signal: NodeJS.Signals): void {
  if (process.platform === 'win32') process.exit(128 + constants.signals[signal]);
  process.kill(process.pid, signal);
}
