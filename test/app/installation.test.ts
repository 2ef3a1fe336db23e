import { existsSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { delimiter, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listenOnLoopback } from '../github/stand-in/http.js';
import type { Pull } from '../github/stand-in/index.js';
import { findProgram, needProgram } from '../support/programs.js';
import { temporaryFolder } from '../support/repository.js';
import { App } from './support/app.js';
import { hold, ownApp, sharedApp } from './support/fixture.js';
import { startRedis } from './support/redis.js';
import { BROKEN, CONFIG, FILES, library, MANUAL, MIRRORS, manual } from './support/sample.js';

const EDIT = { [MANUAL]: manual('Welcome to the bar.') };
const fetchPreview = async ({ comments }: Pull) =>
  (await fetch(/http:[^\s)"]+\/previews\/\w+/.exec(comments[0]!.body)![0])).status;

describe('one App', () => {
  const shared = sharedApp();
  const { repository, after: settled } = shared;

  test('checks the pull requests that are open when it is installed', async () => {
    const repo = await repository();
    repo.installation = undefined;
    const pulls = [
      await repo.openPull(BROKEN),
      await repo.openPull(EDIT, { fork: true }),
      await repo.openPull({ 'notes.txt': 'Hello' }),
    ];
    await pulls[2]!.close();
    await settled(repo.install());
    expect(pulls.map(({ headSha }) => repo.verdict(headSha))).toEqual(['failure', 'success', undefined]);
    expect(pulls.map(({ comments }) => comments.length)).toEqual([1, 1, 0]);
  });

  test('catches up on the pushes that were made while it was suspended, and repeats no check', async () => {
    const repo = await repository({ [CONFIG]: `${MIRRORS}release: {}\n` });
    await settled(repo.install());
    const [still, moved] = [
      await repo.openPull(EDIT),
      await settled(repo.openPull({ 'notes.txt': 'Hello\n' })),
    ];
    await repo.suspend();
    await moved.push(BROKEN);
    await repo.push('main', { 'lib/menu.i': library('thé') });
    await repo.tag('v1.0.0');
    await settled(repo.unsuspend());
    expect(repo.verdict(moved.headSha)).toBe('failure');
    expect(repo.checkRuns.filter((run) => run.head_sha === still.headSha)).toHaveLength(1);
    expect(repo.read('main', 'utf8/menu.i')?.toString()).toContain('thé');
    expect(repo.releases).toMatchObject([{ tag_name: 'v1.0.0' }]);
  });

  test('deletes the previews and the clone when it is uninstalled in the middle of a check', async () => {
    const { github, app } = shared;
    const repo = await repository();
    const pull = await settled(repo.openPull(EDIT));
    expect(await fetchPreview(pull)).toBe(200);
    const held = hold(github, 'issues/list-comments');
    await repo.openPull(BROKEN);
    const release = await held;
    await repo.uninstall();
    await github.until(async () => (await fetchPreview(pull)) === 404);
    release();
    await app.idle();
    await github.until(() => !existsSync(app.path('clones', `${repo.id}.git`)));

    await settled(repo.install());
    await settled(repo.rerun(repo.checkRuns[0]!));
    expect(await fetchPreview(pull)).toBe(200);
  });
});

test('on Redis, every machine deletes its clone after an uninstall whose event names no repository', async (context) => {
  const redis = await startRedis(needProgram(context, 'redis-server'));
  onTestFinished(redis.stop);
  const { github, app, repo } = await ownApp({ REDIS_URL: redis.url });
  await (await app.start()).idle();
  const pull = await repo.openPull(EDIT);
  await app.idle();
  await app.stop();

  // Another machine takes the event, and the one that has the clone comes back later.
  const other = new App(github, temporaryFolder(), { REDIS_URL: redis.url });
  onTestFinished(async () => void (await other.stop('SIGKILL')));
  await (await other.start()).idle();
  await repo.uninstall({ listed: false });
  await other.idle();
  const clone = app.path('clones', `${repo.id}.git`);
  expect(existsSync(clone)).toBe(true);
  await app.start();
  expect(await fetchPreview(pull)).toBe(404);
  await github.until(() => !existsSync(clone));
});

test('the catch-up mints one token for all the repositories of an installation', async () => {
  const { github, app, repo } = await ownApp();
  for (const name of ['a', 'b', 'c', 'd'])
    await github.createRepository(`acme/${name}`, FILES, { sharing: repo });
  await (await app.start()).idle();
  const scanned = github.requests.filter(({ path }) => path.includes('/info/refs'));
  expect([
    scanned.length,
    github.requests.filter(({ path }) => path.endsWith('/access_tokens')).length,
  ]).toEqual([5, 1]);
});

test("a check passes through a proxy, with a wrong clock, slow tokens and git 3's defaults", async () => {
  const { github, app, repo } = await ownApp();
  Object.assign(github, { clockSkewMs: -3_600_000, tokenLagMs: 1200 });
  const proxied: string[] = [];
  const proxy = createServer((incoming, response) => {
    const { method, headers, url = '' } = incoming;
    if (!url.startsWith(`${github.url}/`)) return void response.writeHead(403).end();
    proxied.push(url);
    const onward = request(url, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
    );
    incoming.pipe(onward.on('error', () => response.destroy()));
  });
  onTestFinished(() => proxy.close().closeAllConnections());
  const folder = temporaryFolder();
  // Git reads the setting for SHA-256 only from version 2.47, and the variable before that.
  writeFileSync(
    join(folder, 'git'),
    `#!/bin/sh\nGIT_DEFAULT_HASH=sha256 exec "${findProgram('git')}" "$@"\n`,
    { mode: 0o755 },
  );
  const gitConfig = join(folder, 'config');
  writeFileSync(
    gitConfig,
    '[init]\ndefaultObjectFormat = sha256\ndefaultRefFormat = reftable\n[safe]\nbareRepository = explicit\n',
  );
  Object.assign(app.variables, {
    http_proxy: await listenOnLoopback(proxy),
    GIT_CONFIG_GLOBAL: gitConfig,
    PATH: folder + delimiter + process.env.PATH,
    // As on GHE.com, the API is named by its address.
    GHE_HOST: undefined,
    GITHUB_API_URL: github.apiUrl,
  });
  await app.start();
  const pull = await repo.openPull(BROKEN);
  await app.idle();
  expect(repo.checkRun(pull.headSha)?.output.title).toBe('1 new error');
  expect(proxied).toHaveLength(github.requests.length);
  expect(await app.metric('galley_job_attempts_total{kind="pull",outcome="retried"}')).toBe(0);
});
