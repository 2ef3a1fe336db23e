import { randomBytes } from 'node:crypto';
import { decodeHTML } from 'entities';
import { Refusal, type Reply, Violation } from './http.js';
import type { StandIn } from './index.js';

// The web pages of GitHub's manifest flow, and the App that it creates.

export class Registration {
  name = 'Galley';
  owner = { login: 'maintainer', type: 'User' };
  manifest: any;
  /** Laid over the webhook's settings. */
  hookConfig: object = {};
  /** The manifests that were posted, by the code that confirming them gives. */
  readonly pending = new Map<
    string,
    { manifest: any; organization?: string; state: string | null; confirmed?: boolean }
  >();
}

const NEW_APP = /^(?:\/organizations\/([^/]+))?\/settings\/apps\/new$/;
const KNOWN_KEYS = [
  'name',
  'url',
  'hook_attributes',
  'redirect_url',
  'callback_urls',
  'setup_url',
  'description',
  'public',
  'default_events',
  'default_permissions',
  'request_oauth_on_install',
  'setup_on_update',
];

export const isWebPage = ({ pathname }: URL) =>
  NEW_APP.test(pathname) || pathname === '/settings/apps/confirm';

export function serveWebPage({ registration }: StandIn, url: URL, method: string, bytes: Buffer): Reply {
  if (method !== 'POST') throw new Violation(404, 'A manifest must be posted');
  const form = new URLSearchParams(bytes.toString());
  const [isNew, organization] = NEW_APP.exec(url.pathname) ?? [];
  if (isNew) {
    const code = randomBytes(20).toString('hex');
    const manifest = validate(JSON.parse(form.get('manifest') ?? ''));
    registration.pending.set(code, { manifest, organization, state: url.searchParams.get('state') });
    const page = `<!doctype html><link rel="icon" href="data:,"><form method="post" action="/settings/apps/confirm"><input type="hidden" name="code" value="${code}"><button>Create GitHub App</button></form>`;
    return { status: 200, body: Buffer.from(page), headers: { 'content-type': 'text/html' } };
  }
  const code = form.get('code')!;
  const pending = registration.pending.get(code);
  if (!pending) throw new Refusal(404, 'Not Found');
  pending.confirmed = true;
  const location = new URL(pending.manifest.redirect_url);
  location.search = String(new URLSearchParams({ code, ...(pending.state && { state: pending.state }) }));
  return { status: 302, headers: { location: location.href } };
}

function validate(manifest: any) {
  const unknown = Object.keys(manifest).find((key) => !KNOWN_KEYS.includes(key));
  if (unknown) throw new Violation(422, `"${unknown}" is not a permitted key`);
  if (![manifest.url, manifest.hook_attributes?.url, manifest.redirect_url].every((url) => URL.canParse(url)))
    throw new Violation(422, 'An address in the manifest is not valid');
  if (manifest.name?.length > 34) throw new Violation(422, 'Name cannot be longer than 34 characters');
  return manifest;
}

/** What a person does in the browser: presses the button on Galley's page, and then GitHub's. Gives where GitHub sends them. */
export async function confirmRegistration(pageUrl: string) {
  const press = async (from: string, html: string) => {
    const [, action] = /action="(.*?)"/.exec(html)!;
    const [, name, value] = /type="hidden" name="(.*?)" value="(.*?)"/.exec(html)!;
    const body = new URLSearchParams({ [name!]: decodeHTML(value!) });
    return fetch(new URL(action!, from), { method: 'POST', body, redirect: 'manual' });
  };
  const confirmation = await press(pageUrl, await (await fetch(pageUrl)).text());
  return (await press(confirmation.url, await confirmation.text())).headers.get('location')!;
}
