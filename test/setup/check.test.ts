import { execFile } from 'node:child_process';
import { createHmac, generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { checkSetup } from '../../src/setup/check.js';
import { checkHookConfig } from '../../src/setup/checks/webhook.js';
import { readManifest } from '../../src/setup/manifest.js';
import { freePort, startRedis } from '../app/support/redis.js';
import { CONFIG, FILES } from '../app/support/sample.js';
import { startGitHub } from '../github/setup.js';
import { listenOnLoopback, readBody } from '../github/stand-in/http.js';
import { needProgram } from '../support/programs.js';
import { GALLEY, temporaryFolder } from '../support/repository.js';

/** A registration in which everything is right. A small server that checks signatures takes the App's place. */
async function prepare() {
  const { default_permissions, default_events } = readManifest();
  const github = await startGitHub({ permissions: { ...default_permissions }, events: [...default_events] });
  const server = { secret: github.webhooks.secret };
  const receiver = createServer(async (request, response) => {
    const signature = createHmac('sha256', server.secret)
      .update(await readBody(request))
      .digest('hex');
    response.writeHead(request.headers['x-hub-signature-256'] === `sha256=${signature}` ? 200 : 401).end();
  });
  onTestFinished(() => receiver.close().closeAllConnections());
  const publicUrl = await listenOnLoopback(receiver);
  github.webhooks.url = `${publicUrl}/api/github/webhooks`;
  const repo = await github.createRepository('acme/manual', {
    ...FILES,
    [CONFIG]: 'publish: [{ on: push }]\n',
  });
  repo.pages = { branch: 'gh-pages' };
  await repo.emit('push', {});

  const env: Record<string, string> = {
    ...github.env,
    GALLEY_DATA_DIR: temporaryFolder(),
    GALLEY_PUBLIC_URL: publicUrl,
  };
  async function problems() {
    const lines = [];
    for await (const { status, topic, text, repair } of checkSetup(env, { cache: false }))
      if (status !== 'ok') lines.push(`${status} ${topic}: ${text} ${repair}`);
    return lines;
  }
  return { github, repo, env, server, problems };
}

type Scene = Awaited<ReturnType<typeof prepare>>;

const FAULTS: Record<string, [(scene: Scene) => unknown, ...RegExp[]]> = {
  'no key': [({ env }) => delete env.PRIVATE_KEY, /^fault Settings: Set PRIVATE_KEY_PATH/],
  "another App's key": [
    ({ env }) => {
      env.PRIVATE_KEY = String(
        generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({
          type: 'pkcs1',
          format: 'pem',
        }),
      );
    },
    /^fault Key: .*SHA256:\S{44}.*generate a key/,
  ],
  'a wrong App ID': [({ env }) => Object.assign(env, { APP_ID: '1' }), /^fault Key: .*App 1\..*APP_ID/],
  'a GitHub that is down': [
    async ({ env }) => Object.assign(env, { GHE_HOST: `127.0.0.1:${await freePort()}` }),
    /^fault GitHub: .*could not be reached.*HTTPS_PROXY/,
  ],
  'a slow clock': [
    ({ github }) => Object.assign(github, { clockSkewMs: 900_000 }),
    /^fault Clock: .*15 minutes behind.*set-ntp/,
  ],
  'a weak permission and a needless one': [
    ({ github }) => {
      Object.assign(github.permissions, { contents: 'read', issues: 'write' });
      github.registration.owner = { login: 'acme', type: 'Organization' };
    },
    /^fault Permissions: .*"Contents: Read and write".*\/organizations\/acme\/settings\/apps\/galley\/permissions/,
    /^warning Permissions: .*more than Galley needs: "Issues/,
  ],
  'no permission for Pages': [
    ({ github }) => delete github.permissions.pages,
    /^warning Permissions: .*"Pages: Read-only"/,
    /^warning Pages: acme\/manual: The App may not read/,
  ],
  'a permission that is not accepted yet': [
    ({ github, repo }) =>
      Object.assign(repo.installation!, { permissions: { ...github.permissions, checks: 'read' } }),
    /^fault Installations: acme has not accepted "Checks.*settings\/installations/,
  ],
  'a missing event': [({ github }) => github.events.pop(), /^fault Events: .*"Push".*Subscribe to events/],
  'no installation': [({ repo }) => repo.uninstall(), /^warning Installations: .*installations\/new/],
  'a suspension': [({ repo }) => repo.suspend(), /^fault Installations: .*suspended on acme.*Unsuspend/],
  'a webhook that is off': [
    ({ github }) => delete github.webhooks.url,
    /^fault Webhook: .*no webhook address.*\/api\/github\/webhooks/,
  ],
  'a webhook without its path': [
    ({ github, env }) => Object.assign(github.webhooks, { url: env.GALLEY_PUBLIC_URL }),
    /^fault Webhook: .*Galley takes events at/,
  ],
  'a webhook that sends forms, with no secret': [
    ({ github }) =>
      Object.assign(github.registration.hookConfig, { content_type: 'form', secret: undefined }),
    /^fault Webhook: .*as a form/,
    /^fault Webhook: It has no secret/,
  ],
  'a server with another secret': [
    ({ server, repo }) => repo.emit('push', Object.assign(server, { secret: 'other' })),
    /^warning Server: .*401.*another WEBHOOK_SECRET/,
    /^fault Deliveries: .*"push".*401.*WEBHOOK_SECRET differs/,
  ],
  'a server that is down': [
    async ({ github, env, repo }) => {
      env.GALLEY_PUBLIC_URL = `http://127.0.0.1:${await freePort()}`;
      github.webhooks.url = `${env.GALLEY_PUBLIC_URL}/api/github/webhooks`;
      await repo.emit('push', {});
    },
    /^warning Server: This machine cannot reach/,
    /^fault Deliveries: .*got no answer.*Start "galley serve"/,
  ],
  'a server that lists no deliveries': [
    ({ github }) => github.fail({ kind: 'refused', status: 404, operation: 'apps/list-webhook-deliveries' }),
    /^warning Deliveries: Galley could not test this/,
  ],
  'Pages turned off': [
    ({ repo }) => delete repo.pages,
    /^fault Pages: acme\/manual: .*turned off.*settings\/pages.*gh-pages/,
  ],
  'Pages on another branch': [
    ({ repo }) => Object.assign(repo.pages!, { branch: 'main' }),
    /^fault Pages: .*serves the branch main/,
  ],
  'a failed Pages build': [
    ({ repo }) => Object.assign(repo.pages!, { status: 'errored' }),
    /^fault Pages: .*last build/,
  ],
  'a broken configuration': [
    ({ repo }) => repo.push('main', { [CONFIG]: 'mirors: []\n' }),
    /^fault Configuration: acme\/manual: .github\/galley.yml:1:/,
  ],
};

test.each(Object.entries(FAULTS))(
  '%s is named, with its repair, and nothing else is',
  async (_, [cause, ...expected]) => {
    const scene = await prepare();
    await cause(scene);
    expect(await scene.problems()).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  },
);

test("Redis's persistence and eviction are tested, also where CONFIG is turned off", async (context) => {
  const program = needProgram(context, 'redis-server');
  const { env, problems } = await prepare();
  const bad = await startRedis(
    program,
    '--maxmemory-policy',
    'allkeys-lru',
    '--rename-command',
    'CONFIG',
    '',
  );
  const good = await startRedis(program, '--appendonly', 'yes', '--dir', temporaryFolder());
  for (const { stop } of [bad, good]) onTestFinished(stop);
  env.REDIS_URL = bad.url;
  expect(await problems()).toEqual([
    expect.stringContaining('appendonly yes'),
    expect.stringMatching(/allkeys-lru.*noeviction/),
  ]);
  env.REDIS_URL = good.url;
  expect(await problems()).toEqual([]);
  await good.stop();
  env.REDIS_URL = good.url.replace('//', '//:hunter2@');
  expect(await problems()).toEqual([
    expect.stringMatching(/^fault Redis: Cannot use Redis at 127\S+ connect ECONNREFUSED/),
  ]);
});

test('github.com cannot reach a private address', () => {
  const results = checkHookConfig(
    {} as any,
    { url: 'http://localhost:3000/api/github/webhooks' },
    { apiUrl: 'https://api.github.com', publicUrl: undefined },
  );
  expect(results).toMatchObject([{ status: 'fault', repair: expect.stringContaining('tunnel') }]);
});

test('the command exits with 0 or 1, and changes nothing on GitHub', async () => {
  const { github, repo, env } = await prepare();
  const run = () =>
    new Promise((resolve) =>
      execFile(
        process.execPath,
        [GALLEY, 'setup', '--check'],
        { env: { PATH: process.env.PATH, ...env } },
        (error, stdout) => resolve([error?.code ?? 0, stdout]),
      ),
    );
  expect(await run()).toEqual([0, expect.stringMatching(/^ok +Git .*\nok +Pages .*\n\nNo faults.\n$/s)]);
  repo.pages = undefined;
  expect(await run()).toEqual([1, expect.stringMatching(/\n +Repair: Open .*\n\n1 fault.\n$/)]);
  expect(
    github.requests.filter(({ method, path }) => method !== 'GET' && !path.endsWith('/access_tokens')),
  ).toEqual([]);
});

test("the systemd unit uses no specifier that Ubuntu 22.04's systemd lacks", () => {
  const unit = readFileSync('config/galley.service', 'utf8');
  expect(unit.match(/%\w/g)).toEqual(['%S']);
  expect(unit).toMatch(/^ExecStart=.*PRIVATE_KEY_PATH=\$\{CREDENTIALS_DIRECTORY\}\/private-key.pem /m);
});
