import { groupBy } from '../core/collections.js';
import type { Api } from './api.js';
import { GITHUB } from './limits.js';
import { unlessRefused } from './remote.js';

/** A delivery that has failed this often is one that the App will never accept. */
const MAX_ATTEMPTS = 10;

export interface Delivery {
  /** A bigint where it is past 2^53. */
  readonly id: number;
  readonly guid: string;
  readonly delivered_at: string;
  readonly status_code: number;
}

interface RedeliveryOptions {
  /**
   * How often each failing event has been sent, by its guid. The caller stores it between calls, because the
   * earlier attempts are older than `since`. It is updated in place, also when a request fails.
   */
  readonly attempts?: Map<string, number>;
  /** Waits until the budget of requests allows another. */
  pace?(): Promise<void>;
}

export function wasDelivered({ status_code: code }: Delivery): boolean {
  return code >= 200 && code < 300;
}

/** Asks GitHub to send again, oldest first, each event since then that never got through. Returns their count. */
export async function redeliverFailed(
  api: Api,
  since: Date,
  { attempts = new Map(), pace }: RedeliveryOptions = {},
): Promise<number> {
  const byEvent = groupBy(await listDeliveriesSince(api, since), ({ guid }) => guid);
  const failing = new Map([...byEvent].filter(([, listed]) => !listed.some(wasDelivered)).reverse());
  for (const guid of attempts.keys()) if (!failing.has(guid)) attempts.delete(guid);

  let sent = 0;
  for (const [guid, listed] of failing) {
    const made = Math.max(listed.length, attempts.get(guid) ?? 0);
    const [newest] = listed;
    if (!newest || made >= MAX_ATTEMPTS) continue;
    await pace?.();
    // An event that is too old by now must not hold back the rest.
    if (await unlessRefused(api.rest.apps.redeliverWebhookDelivery({ delivery_id: newest.id }))) sent++;
    attempts.set(guid, made + 1);
  }
  return sent;
}

/** The newest first. They are not filtered by status, because that would hide the attempt that succeeded. */
async function listDeliveriesSince(api: Api, since: Date): Promise<Delivery[]> {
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
