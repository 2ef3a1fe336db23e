import type { LaneScheduler, Turn } from './store.js';

const PAUSE_AFTER_ERROR_MS = 1000;

/** Turns within one process. They need no storage: each lane that holds a job is woken at start-up. */
export function createLocalScheduler(onError: (error: unknown) => void): LaneScheduler {
  const waiting = new Set<string>();
  const running = new Map<string, Promise<void>>();
  const timers = new Set<NodeJS.Timeout>();
  let work: { turn: Turn; concurrency: number } | undefined;

  function wake(lane: string, delayMs: number): void {
    if (delayMs > 0) {
      const timer = setTimeout(() => {
        timers.delete(timer);
        wake(lane, 0);
      }, delayMs).unref();
      timers.add(timer);
    } else {
      waiting.add(lane);
      startTurns();
    }
  }

  function startTurns(): void {
    for (const lane of waiting) {
      if (!work || running.size >= work.concurrency) return;
      if (running.has(lane)) continue;
      waiting.delete(lane);
      running.set(lane, takeTurn(work.turn, lane));
    }
  }

  async function takeTurn(turn: Turn, lane: string): Promise<void> {
    try {
      // The database is synchronous, so without this a run of short jobs would keep webhooks waiting.
      await new Promise(setImmediate);
      await turn(lane);
    } catch (error) {
      onError(error);
      wake(lane, PAUSE_AFTER_ERROR_MS);
    }
    running.delete(lane);
    // It goes behind the lanes that were woken while it ran.
    if (waiting.delete(lane)) waiting.add(lane);
    startTurns();
  }

  return {
    wake: async (lane, delayMs) => wake(lane, delayMs),
    start(turn, concurrency) {
      work = { turn, concurrency };
      startTurns();
    },
    async stop() {
      work = undefined;
      await Promise.all(running.values());
      for (const timer of timers) clearTimeout(timer);
    },
  };
}
