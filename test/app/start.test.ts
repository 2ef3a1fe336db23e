import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, onTestFinished, type TestContext, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { GALLEY, temporaryFolder } from '../support/repository.js';
import { App } from './support/app.js';
import { hold, ownApp } from './support/fixture.js';
import { startRedis } from './support/redis.js';
import { expectWholeRelease } from './support/releases.js';
import { BROKEN, CONFIG, ENDLESS, library, MANUAL, MIRRORS, manual, RELEASE_PULL } from './support/sample.js';

async function redisFor(context: TestContext) {
  const redis = await startRedis(needProgram(context, 'redis-server'));
  onTestFinished(redis.stop);
  return redis;
}

describe.each(['embedded', 'Redis'])('on the %s queue', (queue) => {
  test('a job survives kill -9, and the next start catches up on failed webhooks and silent tags', async (context) => {
    const { github, app, repo } = await ownApp({
      REDIS_URL: queue === 'Redis' ? (await redisFor(context)).url : '',
    });
    await repo.tag('v0.1.0');
    github.webhooks.deliveries.length = 0;
    await (await app.start()).idle();

    const held = hold(github, 'issues/create-comment');
    const interrupted = await repo.openPull(BROKEN);
    const release = await held;
    await app.stop('SIGKILL');
    release();
    const missed = await repo.openPull(BROKEN);
    github.webhooks.muted = true;
    await repo.tag('v1.0.0');
    github.webhooks.muted = false;

    await (await app.start()).idle();
    expect([interrupted.comments.length, missed.comments.length]).toEqual([1, 1]);
    expect(repo.checkRuns.map(({ conclusion }) => conclusion).sort()).toEqual([
      'failure',
      'failure',
      'success',
    ]);
    expect(repo.releases).toEqual([expectWholeRelease(repo, 'v1.0.0')]);
    expect(await app.stop()).toBe(0);
  });

  test('the release pull request survives kill -9 after its branch is pushed, and after its merge is tagged', async (context) => {
    const { github, app, repo } = await ownApp({
      REDIS_URL: queue === 'Redis' ? (await redisFor(context)).url : '',
    });
    await repo.push('main', RELEASE_PULL);
    await repo.tag('v1.0.0');
    github.webhooks.deliveries.length = 0;
    await (await app.start()).idle();
    async function killAt(operation: string, action: () => Promise<unknown>) {
      const held = hold(github, operation);
      github.fail({ kind: 'refused', operation });
      await action();
      const release = await held;
      await app.stop('SIGKILL');
      release();
      await (await app.start()).idle();
    }
    await killAt('pulls/create', () =>
      repo.push('main', { 'bar.txt': 'Bar\n' }, { message: 'feat: add a bar' }),
    );
    await killAt('pulls/update', () => repo.pulls[0]!.merge('squash'));
    expect([repo.pulls.length, repo.head('v1.1.0')]).toEqual([1, repo.head()]);
    expect(repo.releases).toEqual([expectWholeRelease(repo, 'v1.1.0')]);
  });
});

test('a worker takes jobs from Redis, the server shows its previews, and both can stop without Redis', async (context) => {
  const redis = await redisFor(context);
  const { github, app, repo } = await ownApp({ REDIS_URL: redis.url, GALLEY_CONCURRENCY: '1' });
  await (await app.start()).idle();
  const held = hold(github, 'repos/get');
  await repo.push('main', { 'notes.txt': 'Keeps the server busy.\n' });
  const release = await held;

  const variables = { REDIS_URL: redis.url, GALLEY_PUBLIC_URL: app.url, WEBHOOK_SECRET: undefined };
  const worker = new App(github, temporaryFolder(), variables, ['worker']);
  onTestFinished(async () => void (await worker.stop('SIGKILL')));
  await worker.start();
  const pull = await repo.openPull({ [MANUAL]: manual('Welcome to the bar.') });
  await github.until(() => repo.checkRun(pull.headSha)?.conclusion);
  const address = new RegExp(`${app.url}/previews/\\w+`).exec(pull.comments[0]!.body)![0];
  expect(await (await fetch(address)).text()).toContain('<ins class="galley">bar</ins>');
  await github.until(() => worker.metric('galley_job_attempts_total{kind="pull",outcome="done"}'));

  // Redis goes down while the server is stopping, with its job still under way.
  const stopping = app.stop();
  await github.until(() => app.log.includes('Stopping'));
  await redis.stop();
  release();
  expect((await fetch(`${worker.url}/healthz`)).status).toBe(503);
  expect(await Promise.all([stopping, worker.stop()])).toEqual([0, 0]);
});

test('a webhook that cannot be stored is not accepted', async (context) => {
  const redis = await redisFor(context);
  const { github, app, repo } = await ownApp({ REDIS_URL: redis.url });
  await (await app.start()).idle();
  await redis.stop();
  await repo.tag('v1.0.0');
  expect(github.webhooks.deliveries.at(-1)?.status_code).toBe(500);
});

test('it catches up while it runs, keeps its data folder to itself, and finishes its job before it stops', async () => {
  const { github, app, repo } = await ownApp({ GALLEY_CATCH_UP_SECONDS: '1' });
  await app.start();
  const env = { ...github.env, HOST: '127.0.0.1', PORT: '0', GALLEY_DATA_DIR: app.dataDir };
  const second = spawnSync(process.execPath, [GALLEY, 'serve'], { env, encoding: 'utf8', timeout: 60_000 });
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining('Another Galley is using')]);

  const { url } = github.webhooks;
  github.webhooks.url = undefined;
  const held = hold(github, 'issues/create-comment');
  await repo.openPull(BROKEN);
  github.webhooks.url = url;
  const release = await held;
  const stopping = app.stop();
  await github.until(() => app.log.includes('Stopping'));
  release();
  expect(await stopping).toBe(0);
  expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
  expect(app.stdout).toBe('');
});

test('no token reaches a log, an argument list or a file, and a damaged clone is replaced', async (context) => {
  const spy = temporaryFolder();
  writeFileSync(
    join(spy, 'git'),
    `#!/bin/sh\necho "$@" >> "${spy}/arguments"\nexec "${needProgram(context, 'git')}" "$@"\n`,
  );
  chmodSync(join(spy, 'git'), 0o755);
  const { github, app, repo } = await ownApp({
    LOG_LEVEL: 'trace',
    DEBUG: '*',
    PATH: spy + delimiter + process.env.PATH,
  });
  await app.start();
  github.fail({ kind: 'refused', operation: 'git/push' });
  github.fail({ kind: 'refused', operation: 'checks/create' });
  await repo.push('main', { [CONFIG]: MIRRORS, 'lib/menu.i': library('thé') });
  const pull = await repo.openPull(BROKEN);
  await app.idle();

  const clone = app.path('clones', `${repo.id}.git`);
  writeFileSync(join(clone, 'refs/check/head.lock'), '');
  utimesSync(join(clone, 'refs/check/head.lock'), 0, 0);
  await pull.push({ [MANUAL]: manual('After a killed git.') });
  await app.idle();
  rmSync(join(clone, 'HEAD'));
  await pull.push({ [MANUAL]: manual('After a lost file.') });
  await app.idle();
  expect(repo.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['failure', 'success', 'success']);

  await app.stop();
  const files = readdirSync(app.dataDir, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const texts = [join(spy, 'arguments'), ...files.map((entry) => join(entry.parentPath, entry.name))].map(
    (path) => readFileSync(path, 'latin1'),
  );
  const tokens = [...github.tokens.issued.keys()];
  const secrets = [
    ...tokens.flatMap((token) => [token, Buffer.from(`x-access-token:${token}`).toString('base64')]),
    ...[github.webhooks.secret, github.env.PRIVATE_KEY.split('\n')[2]!, 'eyJhbGci'],
  ];
  expect([tokens.length > 0, texts[0]]).toEqual([true, expect.stringContaining('push')]);
  expect(secrets.filter((secret) => [app.log, ...texts].some((text) => text.includes(secret)))).toEqual([]);
});

test('--config serves every repository, and a render past its time gets limit-exceeded', async () => {
  const config = join(temporaryFolder(), 'galley.yml');
  writeFileSync(config, 'rules: { xref-unresolved: warning }\n');
  const { github, app, repo } = await ownApp({ GALLEY_RENDER_SECONDS: '1' }, [
    'serve',
    '--config',
    config,
    '--no-cache',
  ]);
  await app.start();
  const slow = await repo.openPull(ENDLESS);
  await app.idle();
  const summary = expect.stringMatching(/limit of 1 second.*limit-exceeded/s);
  expect(repo.checkRun(slow.headSha)).toMatchObject({ conclusion: 'failure', output: { summary } });

  await app.stop();
  app.variables.GALLEY_RENDER_SECONDS = undefined;
  await app.start();
  const pull = await repo.openPull(BROKEN);
  await github.until(() => repo.checkRun(pull.headSha)?.conclusion);
  expect(repo.checkRun(pull.headSha)).toMatchObject({
    conclusion: 'success',
    output: { title: '1 new warning' },
  });
});

test.each([
  ['serve', 'WEBHOOK_SECRET is not set'],
  ['worker', 'REDIS_URL is not set'],
])('%s refuses to start with no settings', (command, message) => {
  const { status, stderr } = spawnSync(process.execPath, [GALLEY, command], { env: {}, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
