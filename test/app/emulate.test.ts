import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, existsSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { createEmulator } from 'emulate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createRepository, type Files, temporaryFolder } from '../support/repository.js';
import { App } from './support/app.js';
import { freePort } from './support/redis.js';
import { BROKEN, FILES, MANUAL } from './support/sample.js';

// `emulate` is somebody else's reading of GitHub's API, so it shows what our own stand-in agrees with us about
// by mistake. It has no git transport: a front serves git from a real repository, and passes the rest on.

const until = <T>(look: () => T | Promise<T>) => vi.waitUntil(look, { timeout: 90_000, interval: 50 });

async function startFront(gitDir: string, emulatorPort: number) {
  const front = createServer((incoming, response) => {
    const path = incoming.url!.replace(/^\/api\/v3/, '');
    const file = /\.git\/([^?]+)/.exec(path)?.[1];
    if (file && existsSync(join(gitDir, file)))
      return void createReadStream(join(gitDir, file)).pipe(response);
    if (file) return void response.writeHead(404).end();
    const { method, headers } = incoming;
    const onward = request({ host: '127.0.0.1', port: emulatorPort, path, method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    );
    incoming.pipe(onward.on('error', () => response.destroy()));
  }).listen(await freePort(), '127.0.0.1');
  await once(front, 'listening');
  onTestFinished(() => front.close().closeAllConnections());
  return `127.0.0.1:${(front.address() as { port: number }).port}`;
}

async function start() {
  const local = createRepository();
  const [port, appPort] = [await freePort(), await freePort()];
  const host = await startFront(local.path('.git'), port);
  const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({
    type: 'pkcs1',
    format: 'pem',
  });
  const registration = {
    ...{ app_id: 7, slug: 'galley', name: 'Galley', private_key: key },
    permissions: { checks: 'write', contents: 'write', pull_requests: 'write', metadata: 'read' },
    events: ['pull_request', 'push'],
    webhook_url: `http://127.0.0.1:${appPort}/api/github/webhooks`,
    webhook_secret: 'a secret',
    installations: [{ installation_id: 1, account: 'acme', repository_selection: 'all' }],
  };
  const emulator = await createEmulator({
    ...{ service: 'github', hostname: '127.0.0.1', port, baseUrl: `http://${host}/api/v3` },
    seed: {
      tokens: { maintainer: { login: 'acme', scopes: ['repo'] } },
      github: {
        users: [{ login: 'acme' }],
        repos: [{ owner: 'acme', name: 'manual' }],
        apps: [registration],
      },
    },
  });
  const env = {
    APP_ID: '7',
    PRIVATE_KEY: String(key),
    WEBHOOK_SECRET: 'a secret',
    GHE_HOST: host,
    GHE_PROTOCOL: 'http',
  };
  const app = new App(
    { env, until, settle: async () => {}, webhooks: { deliveries: [] } } as any,
    temporaryFolder(),
  );
  app.url = `http://127.0.0.1:${appPort}`;
  onTestFinished(async () => {
    await app.stop('SIGKILL');
    await emulator.close();
  });
  await app.start();

  async function api(route: string, body?: object): Promise<any> {
    const [method, path] = route.split(' ');
    const headers = { authorization: 'Bearer maintainer', 'content-type': 'application/json' };
    const reply = await fetch(`http://${host}/api/v3/repos/acme/manual/${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    if (!reply.ok) throw new Error(`${route}: ${reply.status} ${await reply.text()}`);
    return reply.json();
  }

  /** Makes the same commit in the repository and in the emulator, and points the refs at it in the repository. */
  async function commit(files: Files, ...refs: string[]) {
    const sha = local.commit(files);
    const tree = [];
    for (const path of local.git('ls-files').split('\n')) {
      const blob = await api('POST git/blobs', {
        content: local.read(path).toString('base64'),
        encoding: 'base64',
      });
      tree.push({ path, mode: '100644', type: 'blob', sha: blob.sha });
    }
    const [name, email, date, parent] = local.git('log', '-1', '--format=%an%n%ae%n%aI%n%P').split('\n');
    const committer = { name, email, date: local.git('log', '-1', '--format=%cI') };
    const made = await api('POST git/commits', {
      ...{ message: 'Change', parents: parent ? [parent] : [], author: { name, email, date }, committer },
      tree: (await api('POST git/trees', { tree })).sha,
    });
    expect(made.sha).toBe(sha);
    local.git('checkout', '-q', '--detach');
    for (const ref of refs) local.git('update-ref', ref, sha);
    local.git('update-server-info');
    return sha;
  }

  const finishedCheck = (sha: string) =>
    until(async () =>
      (await api(`GET commits/${sha}/check-runs`)).check_runs.find((run: any) => run.conclusion),
    );
  return { app, api, commit, finishedCheck };
}

test('a pull request and a release pass against the independent emulator', async () => {
  const { api, commit, finishedCheck } = await start();
  const main = await commit(FILES, 'refs/heads/main', 'refs/tags/v1.0.0');
  await api('PATCH git/refs/heads/main', { sha: main, force: true });

  const broken = await commit(BROKEN, 'refs/pull/1/head');
  await api('POST git/refs', { ref: 'refs/heads/change', sha: broken });
  await api('POST pulls', { title: 'Change', head: 'change', base: 'main' });
  const check = await finishedCheck(broken);
  expect(check).toMatchObject({ name: 'galley', conclusion: 'failure', output: { title: '1 new error' } });
  // GitHub gives a bare list here.
  const { check_annotations: annotations } = await api(`GET check-runs/${check.id}/annotations`);
  expect(annotations).toMatchObject([{ path: MANUAL, start_line: 6 }]);
  expect(await api('GET issues/1/comments')).toMatchObject([
    { body: expect.stringContaining('1 new error') },
  ]);

  // The emulator sends `push` only when a ref is updated, where GitHub sends it for a new one too.
  await api('POST git/refs', { ref: 'refs/tags/v1.0.0', sha: main });
  await api('PATCH git/refs/tags/v1.0.0', { sha: main, force: true });
  expect(await finishedCheck(main)).toMatchObject({ conclusion: 'success' });
  const releases = await api('GET releases');
  expect(releases).toMatchObject([{ tag_name: 'v1.0.0', draft: false }]);
  expect(releases[0].assets.map(({ name }: any) => name).sort()).toEqual([
    'SHA256SUMS',
    'guide.html',
    'manual-1.0.0.tar.gz',
    'manual-1.0.0.zip',
  ]);
});
