import { count } from '../../core/words.js';
import type { Api } from '../../github/api.js';
import { listInstallations, listRepositories } from '../../github/app-client.js';
import type { MintedToken } from '../../github/credential.js';
import { redeliverFailed } from '../../github/deliveries.js';
import { unlessRefused } from '../../github/remote.js';
import type { InstallationJob, InstalledRepository } from '../job.js';
import type { Services } from '../services.js';
import { awaitBoth } from './context.js';

const NOTE = 'caught-up';
const ATTEMPTS_NOTE = 'delivery-attempts';
/** GitHub lists a delivery some time after it has failed, and its clock is not ours. */
const OVERLAP_MS = 30 * 60_000;
const SCAN_GAP_MS = 250;

/** Looks for what the App has missed: tags that sent no event, and events that did not arrive. */
export async function catchUp(services: Services, signal: AbortSignal): Promise<void> {
  const api = await services.access.asApp(signal);
  await awaitBoth(redeliver(services, api, signal), queueInstallations(services, api));
}

async function redeliver({ store, log, access }: Services, api: Api, signal: AbortSignal): Promise<void> {
  const started = Date.now();
  const last = (await store.notes.get<number>(NOTE)) ?? 0;
  const attempts = new Map(await store.notes.get<[string, number][]>(ATTEMPTS_NOTE));
  const options = { attempts, pace: () => access.pace(signal) };
  const asked = await unlessRefused(redeliverFailed(api, new Date(last - OVERLAP_MS), options)).finally(() =>
    store.notes.set(ATTEMPTS_NOTE, [...attempts]),
  );
  if (asked === undefined)
    return log.warn('GitHub does not list deliveries, so a failed one is not sent again.');
  if (asked > 0) log.info(`Asked GitHub to send ${count(asked, 'failed webhook')} again.`);
  await store.notes.set(NOTE, started);
}

async function queueInstallations({ queue, log }: Services, api: Api): Promise<void> {
  const installations = await unlessRefused(listInstallations(api));
  if (!installations)
    return log.warn(
      'GitHub does not list installations, so a tag without an event is found only at the next push.',
    );
  for (const id of installations) await queue.add({ kind: 'installation', installation: id });
}

/** The repositories of an installation at the last scan. An event about a large one does not list them all. */
const repositoriesKey = (installation: number): string => `repositories/${installation}`;

/** Queues a scan of each repository of an installation, or their removal if it was deleted. */
export async function scanInstallation(
  { access, queue, settings, store }: Services,
  { installation, change }: InstallationJob,
  signal: AbortSignal,
): Promise<void> {
  const key = repositoriesKey(installation);
  if (change) access.forget(installation);
  if (change === 'deleted') {
    for (const repository of (await store.notes.get<InstalledRepository[]>(key)) ?? [])
      await queue.add({ kind: 'removal', repository });
    return store.notes.delete(key);
  }
  const token = (): Promise<MintedToken> => access.scanToken(installation, signal);
  const all = await listRepositories({ apiUrl: settings.apiUrl, token, signal });
  await store.notes.set(
    key,
    all.map(({ id, owner, repo }): InstalledRepository => ({ installation, id, owner, repo })),
  );

  const active = all.filter(({ archived }) => !archived);
  // Spread out, so that no pull request waits behind a thousand scans, and all are done before the next round.
  const gapMs = Math.floor(Math.min(SCAN_GAP_MS, settings.catchUpMs / 2 / active.length));
  for (const [index, { id, owner, repo, cloneUrl }] of active.entries()) {
    const repository = { installation, id, owner, repo, cloneUrl };
    await queue.add({ kind: 'tag-scan', repository }, index * gapMs);
    if (change === 'resumed')
      await queue.add({ kind: 'pull-scan', repository, resumed: true }, index * gapMs);
  }
}
