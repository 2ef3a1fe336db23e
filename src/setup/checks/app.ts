import { createHash, createPublicKey } from 'node:crypto';
import type { Settings } from '../../app/settings.js';
import { count, listOf } from '../../core/words.js';
import type { Api } from '../../github/api.js';
import { explainFailure, hasStatus, isHttpError } from '../../github/failure.js';
import { webUrlOfApi } from '../../github/hosts.js';
import { accessLabel, type Manifest, settingLabel } from '../manifest.js';
import { type CheckResult, fault, ok, warning } from './result.js';

// The App as GitHub has it: its key, the clock, its permissions, its events and its installations.

type Permissions = Readonly<Record<string, string | undefined>>;

export interface LiveApp {
  readonly name: string;
  /** The App's public page, and the page of its settings. */
  readonly url: string;
  readonly settingsUrl: string;
  readonly permissions: Permissions;
  readonly events: readonly string[];
}

export interface Installation {
  readonly id: number;
  readonly account?: { readonly login?: string; readonly name?: string | null } | null;
  readonly html_url?: string;
  readonly suspended_at?: string | null;
  readonly permissions?: Permissions;
}

/** Other clients' JWTs fail beyond a minute. Galley corrects its own, but other times depend on the clock too. */
const MAX_CLOCK_OFFSET_MS = 60_000;

/** Galley only uses this one to give advice, so the App works without it. */
const OPTIONAL_PERMISSIONS = ['pages'];

export async function readApp(api: Api, { apiUrl, appId }: Settings): Promise<LiveApp> {
  const { data } = await api.rest.apps.getAuthenticated();
  const { name = `App ${appId}`, slug, owner, html_url, permissions = {}, events = [] } = data ?? {};
  const webUrl = webUrlOfApi(apiUrl);
  const account =
    owner && 'type' in owner && owner.type === 'Organization' ? `/organizations/${owner.login}` : '';
  const settingsUrl = `${webUrl}${account}/settings/apps/${slug}`;
  return { name, url: html_url ?? `${webUrl}/apps/${slug}`, settingsUrl, permissions, events };
}

/** Why GitHub did not answer the App's first request. */
export function explainRefusal(error: unknown, { apiUrl, appId, privateKey }: Settings): CheckResult {
  const reason = explainFailure(error);
  if (!isHttpError(error) || !error.response)
    return fault(
      'GitHub',
      reason,
      'Check the network, and GHE_HOST or GITHUB_API_URL. Behind a proxy, set HTTPS_PROXY. For a private certificate authority, set NODE_EXTRA_CA_CERTS.',
    );
  if (hasStatus(error, 401) && /'(?:exp|iat)'/.test(error.message))
    return fault('Clock', "GitHub refuses the times in the App's requests.", SET_CLOCK);
  if (!hasStatus(error, 401, 404))
    return fault('GitHub', reason, 'Try again later, or ask whoever runs that server.');
  // GitHub shows this fingerprint beside each of the App's keys.
  const publicKey = createPublicKey(privateKey).export({ type: 'spki', format: 'der' });
  const fingerprint = createHash('sha256').update(publicKey).digest('base64');
  return fault(
    'Key',
    `${apiUrl} does not accept the private key for App ${appId}. The key's fingerprint is SHA256:${fingerprint}.`,
    "In the App's settings on GitHub, check that APP_ID is its App ID, and that this key is listed under Private keys. If it is not, generate a key there and set PRIVATE_KEY_PATH to the file.",
  );
}

const SET_CLOCK = 'Turn on time synchronisation, for example with "timedatectl set-ntp true".';

export function checkClock(offsetMs: number): CheckResult {
  if (Math.abs(offsetMs) <= MAX_CLOCK_OFFSET_MS) return ok('Clock', "It agrees with GitHub's.");
  const amount = count(Math.round(Math.abs(offsetMs) / 60_000), 'minute');
  return fault(
    'Clock',
    `This machine's clock is ${amount} ${offsetMs > 0 ? 'behind' : 'ahead of'} GitHub's.`,
    SET_CLOCK,
  );
}

function covers(granted: string | undefined, needed: string | undefined): boolean {
  const levels = [undefined, 'read', 'write', 'admin'];
  return levels.indexOf(granted) >= levels.indexOf(needed);
}

function describePermissions(permissions: readonly (readonly [string, string | undefined])[]): string {
  return listOf(
    permissions.map(
      ([name, level = '']) => `"${settingLabel(name)}: ${accessLabel(level)}" (${name}: ${level})`,
    ),
  );
}

function listMissing(granted: Permissions, manifest: Manifest): [string, string][] {
  // Every App has this one, whether or not it is listed.
  return Object.entries(manifest.default_permissions).filter(
    ([name, level]) => name !== 'metadata' && !covers(granted[name], level),
  );
}

function severityOf(missing: readonly [string, string][]): typeof fault {
  return missing.every(([name]) => OPTIONAL_PERMISSIONS.includes(name)) ? warning : fault;
}

export function checkPermissions(app: LiveApp, manifest: Manifest): CheckResult[] {
  const page = `${app.settingsUrl}/permissions`;
  const missing = listMissing(app.permissions, manifest);
  const extra = Object.entries(app.permissions).filter(
    ([name, level]) => !covers(manifest.default_permissions[name], level),
  );
  const results: CheckResult[] = [];
  if (missing.length > 0)
    results.push(
      severityOf(missing)(
        'Permissions',
        `The App lacks ${describePermissions(missing)}.`,
        `Grant that at ${page}, and then accept the change in each installation.`,
      ),
    );
  if (extra.length > 0)
    results.push(
      warning(
        'Permissions',
        `The App has more than Galley needs: ${describePermissions(extra)}.`,
        `Take that away at ${page}.`,
      ),
    );
  return results.length > 0 ? results : [ok('Permissions', 'They are those of app.yml.')];
}

export function checkEvents(app: LiveApp, manifest: Manifest): CheckResult {
  // GitHub sends these two to every App that may write checks, whether or not it subscribes to them.
  const implied = app.permissions.checks === 'write' ? ['check_run', 'check_suite'] : [];
  const missing = manifest.default_events.filter((event) => ![...app.events, ...implied].includes(event));
  if (missing.length === 0) return ok('Events', 'The App gets all those of app.yml.');
  const names = listOf(missing.map((event) => `"${settingLabel(event)}" (${event})`));
  return fault(
    'Events',
    `The App does not subscribe to ${names}.`,
    `Tick that under "Subscribe to events" at ${app.settingsUrl}/permissions.`,
  );
}

export function checkInstallations(
  app: LiveApp,
  installations: readonly Installation[],
  manifest: Manifest,
): CheckResult[] {
  const topic = 'Installations';
  if (installations.length === 0)
    return [
      warning(topic, 'The App is not installed anywhere yet.', `Install it at ${app.url}/installations/new.`),
    ];
  return installations.map(({ id, account, html_url: url = app.url, suspended_at, permissions }) => {
    const name = account?.login ?? account?.name ?? `the account of installation ${id}`;
    if (suspended_at) return fault(topic, `The App is suspended on ${name}.`, `Unsuspend it at ${url}.`);
    const pending = listMissing(permissions ?? app.permissions, manifest).filter(([name, level]) =>
      covers(app.permissions[name], level),
    );
    if (pending.length === 0) return ok(topic, `The App is installed on ${name}.`);
    return severityOf(pending)(
      topic,
      `${name} has not accepted ${describePermissions(pending)}.`,
      `Review and accept the request at ${url}.`,
    );
  });
}
