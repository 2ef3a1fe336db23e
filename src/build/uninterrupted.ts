import { setImmediate } from 'node:timers/promises';
import { resendSignal, SIGNALS } from '../transcripts/cleanup.js';

/** Runs synchronous writes to their end. A signal that comes meanwhile takes effect just after them. */
export async function uninterrupted<T>(write: () => T): Promise<T> {
  const resend = (signal: NodeJS.Signals): void => {
    resendSignal(signal);
  };
  for (const signal of SIGNALS) process.once(signal, resend);
  try {
    return write();
  } finally {
    // Signals are read once in each turn of the event loop, and this turn may be past that point.
    await setImmediate();
    await setImmediate();
    for (const signal of SIGNALS) process.off(signal, resend);
  }
}
