import { type Logger, Probot } from 'probot';
import { requireGitVersion } from '../git/run.js';
import { explainFailure } from '../github/failure.js';
import type { Pool } from '../workers/pool.js';
import { type Access, openAccess } from './access.js';
import { type Clones, openClones } from './clones.js';
import { openLog } from './log.js';
import { createMetrics, type Metrics } from './metrics.js';
import { type AppTasks, openAppPool } from './pool.js';
import { openQueue, type Queue } from './queue.js';
import { createDataDir } from './registration.js';
import type { Settings } from './settings.js';
import type { Store } from './store/store.js';

/** What one process of the App has, and lends to its jobs and routes. */
export interface Services {
  readonly settings: Settings;
  readonly probot: Probot;
  readonly log: Logger;
  /** Logs an error as redacted text. As an object, it would bring its request's headers along. */
  readonly logError: (error: unknown) => void;
  readonly access: Access;
  readonly store: Store;
  readonly queue: Queue;
  readonly clones: Clones;
  readonly pool: Pool<AppTasks>;
  readonly metrics: Metrics;
}

/** Redis keeps previews in memory, which is dearer than disk. */
const REDIS_PREVIEW_SHARE = 1 / 20;

export async function openServices(
  settings: Settings & { readonly webhookSecret?: string },
): Promise<Services> {
  const { appId, privateKey, apiUrl, webhookSecret, dataDir } = settings;
  await requireGitVersion();
  createDataDir(dataDir);
  const probot = new Probot({
    appId,
    privateKey,
    baseUrl: apiUrl,
    secret: webhookSecret,
    log: await openLog(settings),
  });
  const log = (await probot.ready()).log.child({ name: 'galley' });
  const logError = (error: unknown): void => log.error(explainFailure(error));
  const store = await openStore(settings, logError);
  return {
    settings,
    probot,
    log,
    logError,
    access: openAccess(settings, (message) => log.warn(message)),
    store,
    queue: openQueue(store),
    clones: openClones(dataDir),
    pool: openAppPool(settings),
    metrics: createMetrics(),
  };
}

async function openStore(settings: Settings, onError: (error: unknown) => void): Promise<Store> {
  const { redisUrl: url, appId, dataDir, diskBudget } = settings;
  if (!url) return (await import('./store/embedded.js')).embeddedStore(dataDir, onError);
  const { redisStore } = await import('./store/redis.js');
  return redisStore({
    url,
    prefix: `galley:${appId}`,
    previewBudget: diskBudget * REDIS_PREVIEW_SHARE,
    onError,
  });
}
