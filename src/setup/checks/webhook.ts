import { createHmac, randomUUID } from 'node:crypto';
import type { ServerSettings } from '../../app/settings.js';
import { messageOf } from '../../core/errors.js';
import { count } from '../../core/words.js';
import type { Api } from '../../github/api.js';
import { wasDelivered } from '../../github/deliveries.js';
import { sendRequest } from '../../github/fetch.js';
import { GITHUB_COM_API } from '../../github/hosts.js';
import { isPrivateAddress, readManifest, WEBHOOK_PATH } from '../manifest.js';
import type { LiveApp } from './app.js';
import { type CheckResult, fault, ok, warning } from './result.js';

// The webhook's settings, a test event from this machine, and the last events that GitHub sent.

const TOPIC = 'Webhook';
/** As long as GitHub waits. */
const PING_TIMEOUT_MS = 10_000;
const RECENT_DELIVERIES = 30;

export interface HookConfig {
  readonly url?: string;
  readonly content_type?: string;
  readonly secret?: string;
  readonly insecure_ssl?: string | number;
}

export function checkHookConfig(
  { settingsUrl }: LiveApp,
  { url, content_type: type = 'json', secret, insecure_ssl: isInsecure }: HookConfig,
  { apiUrl, publicUrl }: Pick<ServerSettings, 'apiUrl' | 'publicUrl'>,
): CheckResult[] {
  const expected = `${publicUrl ?? 'https://YOUR-SERVER'}${WEBHOOK_PATH}`;
  const setUrl = `Turn the webhook on, and set its URL to ${expected}, at ${settingsUrl}.`;
  if (!url || !URL.canParse(url)) return [fault(TOPIC, 'The App has no webhook address.', setUrl)];
  // The address may hold a password for a proxy.
  const { origin, pathname, protocol } = new URL(url);
  const shown = origin + pathname;
  if (url === readManifest().hook_attributes.url)
    return [fault(TOPIC, `Its address is still the example, ${shown}.`, setUrl)];
  if (apiUrl === GITHUB_COM_API && isPrivateAddress(url))
    return [
      fault(
        TOPIC,
        `github.com cannot reach ${shown}.`,
        `Give it a public address, or that of a tunnel to this machine, at ${settingsUrl}.`,
      ),
    ];

  const results: CheckResult[] = [];
  const address = shown.replace(/\/$/, '');
  if (!address.endsWith(WEBHOOK_PATH))
    results.push(
      fault(TOPIC, `Its address is ${shown}, but Galley takes events at ${WEBHOOK_PATH}.`, setUrl),
    );
  else if (publicUrl && address !== new URL(expected).href)
    results.push(
      warning(
        TOPIC,
        `Its address is ${shown}, but GALLEY_PUBLIC_URL is ${publicUrl}.`,
        `Unless both lead to this server, correct GALLEY_PUBLIC_URL, or set the webhook's URL to ${expected} at ${settingsUrl}.`,
      ),
    );
  if (type !== 'json')
    results.push(
      fault(
        TOPIC,
        'GitHub sends the events as a form, and Galley reads JSON.',
        'Set "content_type" to "json" with a request to PATCH /app/hook/config.',
      ),
    );
  if (!secret)
    results.push(
      fault(
        TOPIC,
        'It has no secret, so Galley refuses every event.',
        `Enter the value of WEBHOOK_SECRET as the webhook's secret at ${settingsUrl}.`,
      ),
    );
  if (protocol === 'https:' ? String(isInsecure) === '1' : !isPrivateAddress(url))
    results.push(
      warning(
        TOPIC,
        'Others on the network could read its events.',
        `Use an https address, and enable SSL verification, at ${settingsUrl}.`,
      ),
    );
  return results.length > 0 ? results : [ok(TOPIC, `GitHub sends events to ${shown}.`)];
}

/** Sends a signed event that starts no job. It shows the state of now, where GitHub's deliveries may be old. */
export async function pingServer(url: string, { webhookSecret }: ServerSettings): Promise<CheckResult> {
  const body = JSON.stringify({ zen: 'Sent by "galley setup --check".' });
  const headers = {
    'content-type': 'application/json',
    'x-github-event': 'ping',
    'x-github-delivery': randomUUID(),
    'x-hub-signature-256': `sha256=${createHmac('sha256', webhookSecret).update(body).digest('hex')}`,
  };
  const { origin, pathname, search } = new URL(url);
  const request = { method: 'POST', headers, body, redirect: 'manual' } as const;
  try {
    const status = await sendRequest(
      origin + pathname + search,
      request,
      { timeoutMs: PING_TIMEOUT_MS },
      async (reply) => {
        await reply.body?.cancel();
        return reply.status;
      },
    );
    if (status >= 200 && status < 300) return ok('Server', 'It accepts a test event from this machine.');
    const repair =
      status === 401
        ? 'The server runs with another WEBHOOK_SECRET than this command has. Restart it with these settings.'
        : repairFor(status);
    // A firewall may rightly let only GitHub in.
    return warning('Server', `It answers a test event from this machine with ${status}.`, repair);
  } catch (error) {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    return warning(
      'Server',
      `This machine cannot reach ${origin}: ${messageOf(cause) || 'no connection'}.`,
      repairFor(0),
    );
  }
}

export async function checkDeliveries(api: Api, { settingsUrl }: LiveApp): Promise<CheckResult> {
  const topic = 'Deliveries';
  const { data } = await api.rest.apps.listWebhookDeliveries({ per_page: RECENT_DELIVERIES });
  const [last] = data;
  if (!last)
    return warning(
      topic,
      'GitHub has sent no event in the last three days.',
      `Check that the webhook is active at ${settingsUrl}. Then open a pull request, and run this again.`,
    );
  if (!wasDelivered(last)) {
    const answer = last.status_code
      ? `was answered with ${last.status_code}`
      : `got no answer (${last.status})`;
    const again = `Galley asks for failed events again when it starts, or you can redeliver one at ${settingsUrl}/advanced.`;
    return fault(
      topic,
      `The last event, "${last.event}" at ${last.delivered_at}, ${answer}.`,
      `${repairFor(last.status_code, last.status)} ${again}`,
    );
  }
  const delivered = new Set(data.filter(wasDelivered).map(({ guid }) => guid));
  const lost = new Set(data.map(({ guid }) => guid).filter((guid) => !delivered.has(guid)));
  if (lost.size === 0)
    return ok(topic, `The last event arrived at ${last.delivered_at}, and no recent one is missing.`);
  return warning(
    topic,
    `The last event arrived, but ${count(lost.size, 'earlier event')} did not.`,
    `Galley asks for them again at its next catch-up. ${settingsUrl}/advanced shows why they failed.`,
  );
}

function repairFor(status: number, reason = ''): string {
  if (/certificate|x509|tls|ssl/i.test(reason))
    return 'Give the server a valid certificate for that name, with its whole chain.';
  if (status === 401)
    return "WEBHOOK_SECRET differs from the webhook's secret on GitHub. Set both to one value, and restart the server.";
  if (status === 403) return 'A proxy or a firewall refuses the request. Let GitHub through.';
  if (status === 404 || status === 405)
    return `Pass POST requests for ${WEBHOOK_PATH} on to "galley serve", with that path.`;
  if (status === 413) return 'Let the proxy take request bodies of up to 25 MB.';
  if (status === 400) return 'Let the proxy pass on the body and the X-GitHub headers unchanged.';
  if (status === 500) return 'The server could not store the job. See its log, and check its disk and Redis.';
  if (status >= 300 && status < 400)
    return "GitHub follows no redirect. Set the webhook's URL to the address that it redirects to.";
  return 'Start "galley serve", and check the DNS name, the firewall and the proxy in front of it.';
}
