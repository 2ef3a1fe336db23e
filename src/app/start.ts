import { createJobRunner } from './attempt.js';
import { createDiskSweeper } from './disk.js';
import { listenForEvents } from './events.js';
import { previewRoute } from './http/previews.js';
import { listen, type Server } from './http/server.js';
import { statusRoutes } from './http/status.js';
import { webhookRoute } from './http/webhooks.js';
import { evictRemovedClones } from './jobs/removal.js';
import { openServices, type Services } from './services.js';
import type { ServerSettings, WorkerSettings } from './settings.js';

export interface RunningApp {
  stop(): Promise<void>;
}

/** Docker kills a container ten seconds after it asks it to stop. */
const GRACE_MS = 7000;
const SWEEP_MS = 10_000;

/** `galley serve`: takes webhooks, serves previews, catches up, and runs jobs. */
export async function startServer(settings: ServerSettings): Promise<RunningApp> {
  const services = await openServices(settings);
  const { probot, queue, store, log, logError } = services;
  listenForEvents(probot, queue.add);
  const routes = [webhookRoute(services), previewRoute(store.previews), ...statusRoutes(services)];
  const app = await startJobs(services, listen(routes, settings, logError));
  const catchUp = (): Promise<void> => queue.add({ kind: 'catch-up' }).catch(logError);
  const timer = setInterval(catchUp, settings.catchUpMs);
  await catchUp();
  log.info(
    settings.publicUrl
      ? `Previews are linked at ${settings.publicUrl}.`
      : 'No previews: GALLEY_PUBLIC_URL is not set.',
  );
  return {
    stop() {
      clearInterval(timer);
      return app.stop();
    },
  };
}

/** `galley worker`: runs jobs from the server's Redis. */
export async function startWorker(settings: WorkerSettings): Promise<RunningApp> {
  const services = await openServices(settings);
  const { host, port } = settings;
  return startJobs(
    services,
    port === undefined ? undefined : listen(statusRoutes(services), { host, port }, services.logError),
  );
}

async function startJobs(services: Services, listening: Promise<Server> | undefined): Promise<RunningApp> {
  const { settings, queue, store, pool, log } = services;
  const release = async (): Promise<void> => {
    pool.close();
    await store.close();
  };
  const server = await listening?.catch(async (error: unknown) => {
    await release();
    throw error;
  });
  const stopSweeping = startDiskSweeps(services);
  await queue.work(createJobRunner(services), settings.concurrency);
  log.info(
    `Taking jobs from ${settings.redisUrl ? 'Redis' : 'the embedded queue'}. Data is in ${settings.dataDir}.`,
  );
  if (server) log.info(`Listening on ${server.url}`);
  return {
    async stop() {
      log.info('Stopping. Unfinished jobs stay in the queue.');
      await Promise.all([server?.close(), queue.stop(GRACE_MS), stopSweeping()]);
      await release();
    },
  };
}

/** Keeps the data folder within its budget, until the function that it returns is called. */
function startDiskSweeps(services: Services): () => Promise<void> {
  const { settings, clones, metrics, logError } = services;
  const sweep = createDiskSweeper(settings.dataDir, settings.diskBudget, clones);
  let sweeping: Promise<void> | undefined;
  const timer = setInterval(() => {
    sweeping ??= evictRemovedClones(services)
      .catch(logError)
      .then(sweep)
      .then((size) => metrics.disk.set(size), logError)
      .finally(() => {
        sweeping = undefined;
      });
  }, SWEEP_MS);
  return async () => {
    clearInterval(timer);
    await sweeping;
  };
}
