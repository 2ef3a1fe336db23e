import { groupBy } from '../core/collections.js';
import { type Api, type ApiAccess, type Credential, openApi } from './api.js';
import { GITHUB } from './limits.js';
import { unlessRefused } from './remote.js';

// What the App asks as itself, to catch up on events that it missed.

/** A delivery that has failed this often is one that the App refuses. */
const MAX_ATTEMPTS = 10;

interface Delivery {
  /** A bigint where it is past 2^53. */
  readonly id: number;
  readonly guid: string;
  readonly delivered_at: string;
  readonly status_code: number;
}

interface InstalledRepository {
  readonly id: number;
  readonly owner: string;
  readonly repo: string;
  readonly cloneUrl: string;
  readonly archived: boolean;
}

export function connectApp({
  jwt,
  ...access
}: Omit<ApiAccess, 'token'> & { readonly jwt: Credential }): Promise<Api> {
  return openApi({ ...access, token: jwt });
}

/** Asks GitHub to send again, oldest first, each event since then that never got through. Gives their count. */
export async function redeliverFailed(api: Api, since: Date): Promise<number> {
  const attempts = groupBy(await deliveriesSince(api, since), ({ guid }) => guid);
  const failed = [...attempts.values()]
    .filter(
      (all) => all.length < MAX_ATTEMPTS && !all.some(({ status_code: code }) => code >= 200 && code < 300),
    )
    .flatMap((all) => all.slice(0, 1))
    .reverse();
  let sent = 0;
  for (const { id } of failed) {
    // One that is too old by now must not hold back the rest.
    if (await unlessRefused(api.rest.apps.redeliverWebhookDelivery({ delivery_id: id }))) sent++;
  }
  return sent;
}

/** The newest first. They are not filtered by status: that would hide the attempt that succeeded. */
async function deliveriesSince(api: Api, since: Date): Promise<Delivery[]> {
  // GitHub's times have no fraction of a second.
  const start = Math.max(since.getTime() - 1000, Date.now() - GITHUB.redeliveryMs);
  const deliveries: Delivery[] = [];
  const pages = api.paginate.iterator(api.rest.apps.listWebhookDeliveries, { per_page: GITHUB.pageSize });
  for await (const { data } of pages) {
    const recent = data.filter(({ delivered_at }) => Date.parse(delivered_at) >= start);
    deliveries.push(...recent);
    if (recent.length < data.length) break;
  }
  return deliveries;
}

/** The ids of the installations that are not suspended. */
export async function listInstallations(api: Api): Promise<number[]> {
  const all = await api.paginate(api.rest.apps.listInstallations, { per_page: GITHUB.pageSize });
  return all.filter(({ suspended_at }) => !suspended_at).map(({ id }) => id);
}

/** The repositories that an installation's token covers. */
export async function listRepositories(access: ApiAccess): Promise<InstalledRepository[]> {
  const api = await openApi(access);
  const all = await api.paginate(api.rest.apps.listReposAccessibleToInstallation, {
    per_page: GITHUB.pageSize,
  });
  return all.map(({ id, owner, name, clone_url, archived }) => ({
    id,
    owner: owner.login,
    repo: name,
    cloneUrl: clone_url,
    archived,
  }));
}
