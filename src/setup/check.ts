import { statSync } from 'node:fs';
import { registrationPath } from '../app/registration.js';
import {
  type Environment,
  readDataDir,
  readServerSettings,
  type ServerSettings,
  withStoredSettings,
} from '../app/settings.js';
import { GalleyError } from '../core/errors.js';
import { requireGitVersion } from '../git/run.js';
import type { Api } from '../github/api.js';
import { createAppClient } from '../github/app-client.js';
import { explainFailure, isHttpError } from '../github/failure.js';
import { GITHUB } from '../github/limits.js';
import type { EngineOptions } from '../github/open-project.js';
import { unlessMissing } from '../github/remote.js';
import {
  checkClock,
  checkEvents,
  checkInstallations,
  checkPermissions,
  explainRefusal,
  type LiveApp,
  readApp,
} from './checks/app.js';
import { checkPages } from './checks/pages.js';
import { type CheckResult, fault, ok, warning } from './checks/result.js';
import { checkDeliveries, checkHookConfig, pingServer } from './checks/webhook.js';
import { readManifest } from './manifest.js';

type Results = AsyncGenerator<CheckResult>;

/** Tests the App that `galley serve` would run with this environment. It changes nothing on GitHub. */
export async function* checkSetup(env: Environment, engine: EngineOptions): Results {
  yield await requireGitVersion().then(
    (version) => ok('Git', `It is version ${version}.`),
    (error: unknown) => fault('Git', explainFailure(error)),
  );
  let settings: ServerSettings;
  try {
    settings = readServerSettings(withStoredSettings(env), engine);
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    yield fault('Settings', error.message);
    return;
  }
  yield checkSettingsFile(registrationPath(readDataDir(env)));
  if (settings.redisUrl) yield* await (await import('./checks/redis.js')).checkRedis(settings.redisUrl);
  yield* checkOnGitHub(settings);
}

function checkSettingsFile(path: string): CheckResult {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode;
  if (mode === undefined) return ok('Settings', 'They come from the environment.');
  // Windows has no such bits.
  if (mode & 0o077 && process.platform !== 'win32')
    return warning(
      'Settings',
      `Other users may be able to read ${path}.`,
      'Give it the mode 600 with chmod.',
    );
  return ok('Settings', `They come from the environment and ${path}.`);
}

async function* checkOnGitHub(settings: ServerSettings): Results {
  const client = createAppClient(settings);
  const api = await client.open();
  let app: LiveApp;
  try {
    app = await readApp(api, settings);
  } catch (error) {
    yield explainRefusal(error, settings);
    const clock = checkClock(client.clockOffsetMs());
    if (clock.status !== 'ok') yield clock;
    return;
  }
  const manifest = readManifest();
  yield ok('Key', `GitHub accepts it for "${app.name}", App ${settings.appId}.`);
  yield checkClock(client.clockOffsetMs());
  yield* checkPermissions(app, manifest);
  yield checkEvents(app, manifest);
  yield* unlessUnanswered('Webhook', checkWebhook(api, app, settings));
  yield await checkDeliveries(api, app).catch((error: unknown) => describeUnanswered('Deliveries', error));
  yield* unlessUnanswered('Installations', checkEachInstallation(api, app, settings));
}

async function* checkWebhook(api: Api, app: LiveApp, settings: ServerSettings): Results {
  // GitHub answers 404 for an App whose webhook is not active.
  const config = (await unlessMissing(api.rest.apps.getWebhookConfigForApp()))?.data ?? {};
  const results = checkHookConfig(app, config, settings);
  yield* results;
  if (config.url && results.every(({ status }) => status !== 'fault'))
    yield await pingServer(config.url, settings);
}

async function* checkEachInstallation(api: Api, app: LiveApp, settings: ServerSettings): Results {
  const installations = await api.paginate(api.rest.apps.listInstallations, { per_page: GITHUB.pageSize });
  yield* checkInstallations(app, installations, readManifest());
  for (const { id, suspended_at } of installations)
    if (!suspended_at) yield* unlessUnanswered('Pages', checkPages(api, id, settings));
}

/** A request that fails ends one test, and the others go on. */
async function* unlessUnanswered(topic: string, results: Results): Results {
  try {
    yield* results;
  } catch (error) {
    yield describeUnanswered(topic, error);
  }
}

function describeUnanswered(topic: string, error: unknown): CheckResult {
  if (!isHttpError(error) && !(error instanceof GalleyError)) throw error;
  return warning(topic, `Galley could not test this. ${explainFailure(error)}`);
}
