import { resolve } from 'node:path';
import type { RunningApp } from '../app/start.js';
import type { EngineOptions } from '../github/open-project.js';
import { loadConfigFile } from '../project/load-config.js';
import type { CommonOptions } from '../project/workspace.js';

/** Service managers on Windows send SIGBREAK. Elsewhere it never comes. */
const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGBREAK'] as const;
/** After the grace that jobs get, and before Docker's kill. */
const DEADLINE_MS = 9000;
const SECRETS = ['PRIVATE_KEY', 'WEBHOOK_SECRET', 'REDIS_URL'] as const;

/** Runs the App until a signal, and then stops it cleanly. A second signal ends the process at once. */
export async function runApp(
  { config, cache }: CommonOptions,
  start: (engine: EngineOptions) => Promise<RunningApp>,
): Promise<void> {
  if (config !== undefined) await loadConfigFile(config);
  const signalled = new Promise<void>((done) => {
    const onSignal = (): void => {
      for (const signal of SIGNALS) process.off(signal, onSignal);
      done();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
  });
  const app = await start({ config: config && resolve(config), cache });
  // They have been read, and no git that the App starts has a use for them.
  for (const name of SECRETS) delete process.env[name];
  await signalled;
  // BullMQ waits for ever for a Redis that goes away while it closes. Every job is stored, so leaving loses none.
  setTimeout(() => process.exit(), DEADLINE_MS).unref();
  await app.stop();
}
