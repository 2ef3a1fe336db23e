import { randomBytes, timingSafeEqual } from 'node:crypto';
import { accessSync, constants, copyFileSync, existsSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { type Answer, listen, type Route } from '../app/http/server.js';
import {
  createDataDir,
  type Registration,
  registrationPath,
  writeRegistration,
} from '../app/registration.js';
import { type Environment, readApiUrl, readDataDir, readPublicUrl } from '../app/settings.js';
import { GalleyError, messageOf } from '../core/errors.js';
import { openApi } from '../github/api.js';
import { explainFailure, hasStatus } from '../github/failure.js';
import { GITHUB_COM_API, webUrlOfApi } from '../github/hosts.js';
import { isPrivateAddress, type Manifest, readManifest, WEBHOOK_PATH } from './manifest.js';
import { errorPage, formPage, ORGANIZATION_PATTERN, type RegisteredApp, successPage } from './pages.js';

// GitHub's manifest flow. The browser posts the manifest to GitHub, GitHub sends it back with a code, and Galley
// exchanges that code for the App's id and secrets.

export interface RegisterOptions {
  readonly url?: string;
  readonly org?: string;
  readonly name?: string;
  readonly port?: number;
  readonly force?: boolean;
}

export interface PendingRegistration {
  /** The page to open. */
  readonly url: string;
  /** Settles once the secrets are stored, or after an hour. The server is closed by then. */
  readonly registered: Promise<RegisteredApp>;
}

/** GitHub's code expires after an hour. */
const TIME_LIMIT_MS = 60 * 60_000;
const MAX_NAME_LENGTH = 34;

export async function startRegistration(
  env: Environment,
  options: RegisterOptions,
  warn: (message: string) => void,
): Promise<PendingRegistration> {
  const [apiUrl, dataDir] = [readApiUrl(env), readDataDir(env)];
  const publicUrl = readServerUrl(options.url ?? readPublicUrl(env));
  assertNames(options);
  prepareDataDir(dataDir, options);
  if (publicUrl && apiUrl === GITHUB_COM_API && isPrivateAddress(publicUrl))
    warn(`github.com cannot reach ${publicUrl}. Give a public address, or that of a tunnel to this machine.`);

  const state = randomBytes(24).toString('hex');
  const name = options.name ?? `Galley ${randomBytes(3).toString('hex')}`;
  let finish: (app: RegisteredApp) => void = () => {};
  // The code works only once, so its reply is kept for a reload of the page, even if storing it fails.
  let exchange: Promise<CreatedApp> | undefined;
  let stored: RegisteredApp | undefined;

  async function receiveCode(query: URLSearchParams): Promise<Answer> {
    const code = query.get('code');
    if (!isSameSecret(query.get('state') ?? '', state) || !code)
      return errorPage(
        400,
        'This reply does not belong to this run of "galley setup", so Galley ignored it. Start again from the address that the command printed.',
      );
    exchange ??= exchangeCode(apiUrl, code).catch((error: unknown) => {
      exchange = undefined;
      throw error;
    });
    try {
      const app = await exchange;
      stored ??= storeApp(app, apiUrl, dataDir);
      finish(stored);
      return successPage(stored);
    } catch (error) {
      const message = `${explainFailure(error)} Reload this page to try again.`;
      warn(message);
      return errorPage(502, message);
    }
  }

  const routes = [
    loopbackRoute(/^$/, async ({ origin }) => {
      const manifest = fillManifest(name, publicUrl, `${origin}/registered`);
      return formPage({ manifest, webUrl: webUrlOfApi(apiUrl), state, publicUrl, organization: options.org });
    }),
    loopbackRoute(/^\/registered$/, ({ searchParams }) => receiveCode(searchParams)),
  ];
  const server = await listen(routes, { host: '127.0.0.1', port: options.port ?? 0 }, (error) =>
    warn(explainFailure(error)),
  );
  let timer: NodeJS.Timeout | undefined;
  const registered = new Promise<RegisteredApp>((resolve, reject) => {
    finish = resolve;
    timer = setTimeout(
      reject,
      TIME_LIMIT_MS,
      new GalleyError('No App was registered within an hour. Run "galley setup" again.'),
    );
  }).finally(() => {
    clearTimeout(timer);
    return server.close();
  });
  return { url: `${server.url}/`, registered };
}

/** A site that points its own name at 127.0.0.1 must not be able to read `state` from the page. */
function loopbackRoute(path: RegExp, answer: (url: URL) => Promise<Answer>): Route {
  return {
    method: 'GET',
    path,
    async answer({ headers: { host = '' }, url = '' }: IncomingMessage) {
      if (!/^(?:127\.0\.0\.1|localhost)(?::\d{1,5})?$/.test(host))
        return errorPage(403, 'Open this page at 127.0.0.1 or localhost.');
      const reply = await answer(new URL(url, `http://${host}`));
      // The command ends when its last connection does.
      return { ...reply, headers: { ...reply.headers, connection: 'close' } };
    },
  };
}

function isSameSecret(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}

function readServerUrl(url: string | undefined): string | undefined {
  if (url === undefined) return undefined;
  const parsed = /^https?:\/\//.test(url) && URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || parsed.search || parsed.hash || parsed.username || parsed.password)
    throw new GalleyError(
      'The address of the server must be like https://galley.example.com, with no query and no password.',
    );
  return parsed.href.replace(/\/+$/, '').replace(new RegExp(`${WEBHOOK_PATH}$`), '');
}

function assertNames({ org, name }: RegisterOptions): void {
  if (org !== undefined && !new RegExp(`^${ORGANIZATION_PATTERN}$`).test(org))
    throw new GalleyError(
      `"${org}" is not the name of an organisation. Give the name that its address on GitHub has.`,
    );
  if (name !== undefined && (name.trim() === '' || [...name].length > MAX_NAME_LENGTH))
    throw new GalleyError(`GitHub takes a name of 1 to ${MAX_NAME_LENGTH} characters for an App.`);
}

/** Fails now, while nothing has been created on GitHub, if the secrets could not be stored. */
function prepareDataDir(dataDir: string, { force }: RegisterOptions): void {
  const path = registrationPath(dataDir);
  if (existsSync(path) && !force)
    throw new GalleyError(
      `An App is registered already, in ${path}. Test it with "galley setup --check", or register another with --force.`,
    );
  createDataDir(dataDir);
  try {
    accessSync(dataDir, constants.W_OK);
  } catch (error) {
    throw new GalleyError(
      `Cannot write to the data folder: ${messageOf(error)}. Set GALLEY_DATA_DIR to another.`,
    );
  }
}

function fillManifest(name: string, publicUrl: string | undefined, redirectUrl: string): Manifest {
  const manifest = { ...readManifest(), name, public: false, redirect_url: redirectUrl };
  // The page's script fills in the address that the user types. The example address must never get events.
  if (!publicUrl) return { ...manifest, hook_attributes: { ...manifest.hook_attributes, active: false } };
  return { ...manifest, url: publicUrl, hook_attributes: { url: publicUrl + WEBHOOK_PATH, active: true } };
}

interface CreatedApp {
  readonly id: number;
  readonly name: string;
  readonly slug?: string;
  readonly html_url?: string;
  readonly external_url?: string;
  readonly pem: string;
  readonly webhook_secret: string | null;
}

async function exchangeCode(apiUrl: string, code: string): Promise<CreatedApp> {
  const api = await openApi({ apiUrl });
  try {
    const { data } = await api.rest.apps.createFromManifest({ code });
    if (!data.id || !data.pem) throw new GalleyError("GitHub's reply holds no App id or no private key.");
    return data;
  } catch (error) {
    // The request's address holds the code, which is as secret as the key until it has been used.
    const reason = explainFailure(error).replaceAll(encodeURIComponent(code), 'CODE');
    if (!hasStatus(error, 404, 422)) throw new GalleyError(reason);
    throw new GalleyError(
      'GitHub does not accept the code for the App, which works only once, and only for an hour. If that stays so, delete the new App in the developer settings on GitHub, and start again from the first page.',
    );
  }
}

function storeApp(app: CreatedApp, apiUrl: string, dataDir: string): RegisteredApp {
  const path = registrationPath(dataDir);
  const hasAddress = app.external_url && app.external_url !== readManifest().url;
  const settings: Registration = {
    APP_ID: String(app.id),
    PRIVATE_KEY: Buffer.from(app.pem).toString('base64'),
    WEBHOOK_SECRET: app.webhook_secret ?? undefined,
    GITHUB_API_URL: apiUrl,
    GALLEY_PUBLIC_URL: hasAddress ? app.external_url : undefined,
  };
  // The key of the App that was there before exists nowhere else.
  if (existsSync(path)) copyFileSync(path, `${path}.${new Date().toISOString().replace(/\D/g, '')}`);
  writeRegistration(dataDir, settings);
  const appUrl = app.html_url ?? `${webUrlOfApi(apiUrl)}/apps/${app.slug}`;
  return { name: app.name, installUrl: `${appUrl}/installations/new`, settingsPath: path };
}
