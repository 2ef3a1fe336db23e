import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { readServerSettings, withStoredSettings } from '../../src/app/settings.js';
import { readManifest } from '../../src/setup/manifest.js';
import { startRegistration } from '../../src/setup/register.js';
import { App } from '../app/support/app.js';
import { freePort } from '../app/support/redis.js';
import { BROKEN, FILES } from '../app/support/sample.js';
import { startGitHub } from '../github/setup.js';
import { confirmRegistration } from '../github/stand-in/registration.js';
import { needProgram } from '../support/programs.js';
import { GALLEY, temporaryFolder } from '../support/repository.js';

const SERVER = 'http://127.0.0.1:9';

async function prepare() {
  const github = await startGitHub({ permissions: {}, events: [] });
  const dataDir = join(temporaryFolder(), 'data');
  const env = { GALLEY_DATA_DIR: dataDir, GHE_HOST: github.env.GHE_HOST, GHE_PROTOCOL: 'http' };
  const start = (options = {}) => startRegistration(env, { url: SERVER, ...options }, () => {});
  return { github, env, start, path: join(dataDir, 'app.env') };
}

test('in a browser, the page registers an App that "galley serve" then runs with no other setting', async (context) => {
  const executablePath = needProgram(context, 'chromium');
  const { github, env, path } = await prepare();
  const setup = spawn(process.execPath, [GALLEY, 'setup'], { env });
  onTestFinished(() => void setup.kill());
  let output = '';
  for (const stream of [setup.stdout, setup.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(setup, 'close');
  const address = await github.until(() => /http:\/\/127\.0\.0\.1:\d+\/$/m.exec(output)?.[0]);

  const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const serverUrl = `http://127.0.0.1:${await freePort()}`;
  await page.goto(address);
  await page.getByLabel('Address of your Galley server').fill(`${serverUrl}/`);
  await page.getByLabel('Organisation').fill('acme');
  await page.getByRole('button', { name: 'Register' }).click();
  await page.getByRole('button', { name: 'Create GitHub App' }).click();
  const installUrl = `${github.url}/github-apps/galley/installations/new`;
  expect(await page.getByRole('link', { name: 'Install' }).getAttribute('href')).toBe(installUrl);
  expect([(await ended)[0], output.trimEnd().endsWith(installUrl)]).toEqual([0, true]);

  const { default_permissions, default_events } = readManifest();
  const hook_attributes = { url: `${serverUrl}/api/github/webhooks`, active: true };
  expect(github.registration).toMatchObject({
    owner: { login: 'acme' },
    manifest: { public: false, url: serverUrl, hook_attributes, default_permissions, default_events },
  });
  expect(statSync(path).mode & 0o777).toBe(0o600);
  const shown = output + (await page.content());
  expect([github.webhooks.secret, 'PRIVATE KEY'].filter((secret) => shown.includes(secret))).toEqual([]);

  const unset = Object.fromEntries(
    [...Object.keys(github.env), 'GALLEY_PUBLIC_URL'].map((name) => [name, undefined]),
  );
  const app = new App(github, env.GALLEY_DATA_DIR, unset);
  app.url = serverUrl;
  onTestFinished(async () => void (await app.stop('SIGKILL')));
  const repo = await github.createRepository('acme/manual', FILES);
  await app.start();
  const pull = await repo.openPull(BROKEN);
  await app.idle();
  expect([repo.verdict(pull.headSha), pull.comments[0]?.body]).toEqual([
    'failure',
    expect.stringContaining(`${serverUrl}/previews/`),
  ]);
});

test('a reply with the wrong state is ignored, and the right one still works', async () => {
  const { github, start, path } = await prepare();
  const { url, registered } = await start({ name: '<b>"Docs"</b>' });
  const reply = new URL(await confirmRegistration(url));
  for (const state of ['', 'f'.repeat(48), 'é'.repeat(48)]) {
    const wrong = new URL(reply);
    wrong.searchParams.set('state', state);
    expect((await fetch(wrong)).status).toBe(400);
  }
  expect([existsSync(path), github.requests.filter(({ path }) => path.includes('conversions'))]).toEqual([
    false,
    [],
  ]);

  const [response] = await once(get(url, { headers: { host: 'other.example' } }), 'response');
  expect(response.resume().statusCode).toBe(403);

  expect(await (await fetch(reply)).text()).toContain('&lt;b&gt;&quot;Docs&quot;&lt;/b&gt; is registered');
  await registered;
  expect(github.registration.owner.type).toBe('User');
});

test('a failed exchange shows no code, and a reload finishes it', async () => {
  const { github, start, path } = await prepare();
  const { url, registered } = await start({ org: 'acme' });
  const reply = await confirmRegistration(url);
  github.fail({ kind: 'refused', operation: 'apps/create-from-manifest' });
  const text = await (await fetch(reply)).text();
  expect([
    text.includes('Reload this page'),
    text.includes(new URL(reply).searchParams.get('code')!),
  ]).toEqual([true, false]);
  await fetch(reply);
  expect([(await registered).settingsPath, github.registration.owner.login]).toEqual([path, 'acme']);
});

test('an App that is registered is replaced only with --force, and its key is kept', async () => {
  const { env, start, path } = await prepare();
  const register = async (options = {}) => {
    const { url, registered } = await start(options);
    await fetch(await confirmRegistration(url));
    await registered;
  };
  await register();
  const first = readFileSync(path);
  await expect(start()).rejects.toThrow('registered already');
  await register({ force: true, url: `${SERVER}/new/api/github/webhooks` });
  const copy = join(
    env.GALLEY_DATA_DIR,
    readdirSync(env.GALLEY_DATA_DIR).find((name) => name !== 'app.env')!,
  );
  expect([readFileSync(copy), statSync(copy).mode & 0o777]).toEqual([first, 0o600]);

  const read = (variables = {}) =>
    readServerSettings(withStoredSettings({ GALLEY_DATA_DIR: env.GALLEY_DATA_DIR, ...variables }), {
      cache: true,
    });
  expect(read({ WEBHOOK_SECRET: 'mine' })).toMatchObject({
    webhookSecret: 'mine',
    publicUrl: `${SERVER}/new`,
  });
  // Another App's id is never joined to the stored secrets.
  expect(() => read({ APP_ID: '1' })).toThrow('WEBHOOK_SECRET is not set');
  writeFileSync(path, Buffer.from(`\ufeff${first.toString().replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect(read().publicUrl).toBe(SERVER);
  writeFileSync(path, 'APP_ID=1\nMIIEsecret\n');
  expect(read).toThrow(/app.env:2: This line is not of the form NAME=VALUE.$/);
});

test.each([
  [{ url: 'galley.example.com' }, 'must be like https://'],
  [{ org: 'acme/manual' }, 'not the name of an organisation'],
  [{ name: 'x'.repeat(35) }, '1 to 34 characters'],
])('%j is refused before anything starts', async (options, message) => {
  await expect(startRegistration({ GALLEY_DATA_DIR: temporaryFolder() }, options, () => {})).rejects.toThrow(
    message,
  );
});
