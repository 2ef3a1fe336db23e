import { count } from '../../core/words.js';
import type { Api } from '../../github/api.js';
import { listInstallations, listRepositories, redeliverFailed } from '../../github/deliveries.js';
import { unlessRefused } from '../../github/remote.js';
import type { Services } from '../services.js';
import { awaitBoth } from './context.js';

const NOTE = 'caught-up';
/** GitHub lists a delivery some time after it has failed, and its clock is not ours. */
const OVERLAP_MS = 30 * 60_000;
const SCAN_GAP_MS = 250;

/** Looks for what the App has missed: tags that sent no event, and events that did not arrive. */
export async function catchUp(services: Services, signal: AbortSignal): Promise<void> {
  const api = await services.access.asApp(signal);
  await awaitBoth(redeliver(services, api), queueInstallations(services, api));
}

async function redeliver({ store, log }: Services, api: Api): Promise<void> {
  const started = Date.now();
  const last = (await store.notes.get<number>(NOTE)) ?? 0;
  const asked = await unlessRefused(redeliverFailed(api, new Date(last - OVERLAP_MS)));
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

export async function scanInstallation(
  { access, queue, settings }: Services,
  installation: number,
  signal: AbortSignal,
): Promise<void> {
  const token = (): Promise<string> => access.token(installation, undefined, signal);
  const all = await listRepositories({ apiUrl: settings.apiUrl, token, signal });
  const repositories = all.filter(({ archived }) => !archived);
  // Spread out, so that no pull request waits behind a thousand scans, and all are done before the next round.
  const gapMs = Math.floor(Math.min(SCAN_GAP_MS, settings.catchUpMs / 2 / repositories.length));
  for (const [index, { id, owner, repo, cloneUrl }] of repositories.entries())
    await queue.add(
      { kind: 'tag-scan', repository: { installation, id, owner, repo, cloneUrl } },
      index * gapMs,
    );
}
