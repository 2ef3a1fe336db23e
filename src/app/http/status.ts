import type { Services } from '../services.js';
import type { Route } from './server.js';

/** `/healthz` and `/metrics`. */
export function statusRoutes({ store, pool, metrics }: Services): Route[] {
  // Ready means that a job could be stored, which a read alone would not show on a full disk.
  const isReady = (): Promise<boolean> =>
    store.notes.set('health', Date.now()).then(
      () => true,
      () => false,
    );
  return [
    {
      method: 'GET',
      path: /^\/healthz$/,
      answer: async () =>
        (await isReady())
          ? { status: 200, body: 'ok\n' }
          : { status: 503, body: 'The queue cannot be written.\n' },
    },
    {
      method: 'GET',
      path: /^\/metrics$/,
      async answer() {
        // The other figures matter most when the queue is out of reach.
        metrics.stored.set(await store.jobs.size().catch(() => Number.NaN));
        metrics.workers.set(pool.size());
        const { registry } = metrics;
        return {
          status: 200,
          body: await registry.metrics(),
          headers: { 'content-type': registry.contentType },
        };
      },
    },
  ];
}
