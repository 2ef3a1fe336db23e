import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  createAppClient,
  listInstallations,
  listRepositories,
  mintToken,
} from '../../src/github/app-client.js';
import { redeliverFailed } from '../../src/github/deliveries.js';
import { addressFrom } from '../../src/github/environment.js';
import { explainFailure, redact, retryOf } from '../../src/github/failure.js';
import { apiUrlOfHost, webUrlOfApi } from '../../src/github/hosts.js';
import { connect } from '../../src/github/remote.js';
import { fetchRefs, listRefs } from '../../src/github/transport.js';
import { setUp } from './setup.js';
import { listenOnLoopback } from './stand-in/http.js';
import type { StandIn } from './stand-in/index.js';

async function serving(handler: Parameters<typeof createServer>[1]) {
  const server = createServer(handler);
  onTestFinished(() => server.close().closeAllConnections());
  return listenOnLoopback(server);
}

const clientOf = ({ apiUrl, appId, env }: StandIn) =>
  createAppClient({ apiUrl, appId, privateKey: env.PRIVATE_KEY });

describe('a failure', () => {
  const date = 'Wed, 01 Jan 2020 00:00:00 GMT';
  const limited = (afterMs: number) => ({ afterMs, rateLimited: true });

  test.each([
    [403, { 'retry-after': '7' }, '', limited(7000)],
    [429, { 'retry-after': 'Wed, 01 Jan 2020 00:00:09 GMT' }, '', limited(9000)],
    [403, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '1577836920' }, '', limited(120_000)],
    [403, {}, 'You have exceeded a secondary rate limit.', limited(60_000)],
    [429, {}, '', limited(60_000)],
    [503, { 'retry-after': '2' }, '', { afterMs: 2000, rateLimited: false }],
    [502, {}, '', { rateLimited: false }],
    [401, {}, 'Bad credentials', { rateLimited: false }],
    [403, { 'x-ratelimit-remaining': '9', 'x-ratelimit-reset': '1577836920' }, 'Not accessible', undefined],
    [404, {}, 'Not Found', undefined],
    [422, {}, 'Validation Failed', undefined],
  ])('%i %j %s is classed, and not sent again', async (status, headers, message, expected) => {
    let requests = 0;
    const apiUrl = await serving((_, response) => {
      requests++;
      response.writeHead(status, { date, 'content-type': 'application/json', ...headers });
      response.end(JSON.stringify({ message }));
    });
    const error = await connect({ apiUrl, owner: 'a', repo: 'b', token: 't' }).catch((thrown) => thrown);
    expect([retryOf(error), requests]).toEqual([expected, 1]);
    expect(explainFailure(error)).toContain(`GitHub answered GET ${apiUrl}/repos/a/b with ${status}`);
  });

  test('of git is tried again, unless access or the ref is missing', async () => {
    const { github, remote, clone } = await setUp();
    const retryAfter = (access = remote, ref = 'main') =>
      fetchRefs(access, clone, [ref]).then(() => 'fetched', retryOf);
    expect(await retryAfter(remote, 'refs/heads/gone')).toBeUndefined();
    expect(await retryAfter({ ...remote, token: github.token({ permissions: {} }) })).toBeUndefined();
    github.fail({ kind: 'rate-limited' });
    expect(await retryAfter()).toEqual({ rateLimited: true });
    github.expireTokens();
    expect(await retryAfter()).toEqual({ rateLimited: false });
    expect(await retryAfter({ ...remote, token: async () => github.token() })).toBe('fetched');
  });

  test('shows no token', async () => {
    const { github } = await setUp();
    const text = `${github.token()}. ${github.jwt()} Authorization: Basic eDp5 https://x:y@host/a`;
    expect(redact(text)).toBe(
      '[redacted]. [redacted] Authorization: Basic [redacted] https://[redacted]@host/a',
    );
  });

  test('comes at once when the job is stopped', async () => {
    const controller = new AbortController();
    const apiUrl = await serving(() => controller.abort(new Error('Superseded')));
    const address = { apiUrl, owner: 'a', repo: 'b', token: 't', signal: controller.signal };
    await expect(connect(address)).rejects.toThrow('Superseded');
  });
});

test("git peels tags, and works in a clone that holds a workflow's own header", async () => {
  const { github, repo, remote, clone } = await setUp();
  await repo.tag('docs/v1', { annotated: true });
  await clone.git(['config', `http.${github.url}/.extraheader`, 'AUTHORIZATION: basic eDp5']);
  expect(await listRefs(remote, clone, ['refs/tags/*'])).toEqual(
    new Map([['refs/tags/docs/v1', repo.head()]]),
  );
});

test('each event that never got through is sent again once, oldest first, from any page', async () => {
  const { github, repo } = await setUp();
  const since = new Date();
  await repo.tag('lost-1');
  let status = 500;
  github.webhooks.url = await serving((_, response) => response.writeHead(status).end());
  await repo.tag('lost-2');
  status = 200;
  for (let count = 0; count < 100; count++) await repo.emit('push', {});

  const api = await clientOf(github).open();
  expect(await redeliverFailed(api, new Date(Date.now() + 60_000))).toBe(0);
  expect(await redeliverFailed(api, since)).toBe(2);
  await github.settle();
  expect(await redeliverFailed(api, since)).toBe(0);
  const again = github.webhooks.deliveries.filter(({ redelivery }) => redelivery);
  expect(again.map(({ payload }) => payload.ref)).toEqual(['refs/tags/lost-1', 'refs/tags/lost-2']);

  expect(await listInstallations(api)).toEqual([repo.installation!.id]);
  const token = github.token({ installedOn: repo });
  expect(await listRepositories({ apiUrl: github.apiUrl, token })).toMatchObject([
    { cloneUrl: repo.cloneUrl },
  ]);
});

test('an event that keeps failing is sent ten times in all, however far apart the attempts are', async () => {
  const { github, repo } = await setUp();
  await repo.tag('lost');
  const [api, attempts] = [await clientOf(github).open(), new Map()];
  for (let round = 0; round < 14; round++) {
    // Each round sees only the attempt of the round before.
    await redeliverFailed(api, new Date(Date.now() - 1_800_000), { attempts });
    await github.settle();
    for (const delivery of github.webhooks.deliveries.slice(0, -1))
      delivery.delivered_at = new Date(Date.now() - 3_600_000).toISOString();
  }
  expect(github.webhooks.deliveries).toHaveLength(10);
  await redeliverFailed(api, new Date(Date.now() + 60_000), { attempts });
  expect(attempts.size).toBe(0);
});

test.each([-20, 20])("the App works while GitHub's clock is %i minutes from ours", async (minutes) => {
  const { github, repo } = await setUp();
  github.clockSkewMs = minutes * 60_000;
  const client = clientOf(github);
  const seen = github.requests.length;
  for (const _ of [1, 2]) await mintToken(await client.open(), repo.installation!.id);
  expect(github.requests.slice(seen).map(({ status }) => status)).toEqual([401, 201, 201]);
});

test('once one job is told to wait, another that shares its budget sends nothing', async () => {
  const { github, address, remote } = await setUp();
  const shared = { ...address, token: remote.token, pause: { until: 0 } };
  const running = await connect(shared);
  github.fail({ kind: 'rate-limited', retryAfter: 600 });
  await expect(connect(shared)).rejects.toThrow('secondary rate limit');
  const seen = github.requests.length;
  const retry = await running.api.rest.pulls.list(running.at).catch(retryOf);
  expect([retry, github.requests.length]).toEqual([{ rateLimited: true, afterMs: expect.any(Number) }, seen]);
});

test('a token that GitHub does not know yet is tried again, by the API and by git', async () => {
  const { github, repo, address, clone } = await setUp();
  github.tokenLagMs = 1500;
  const api = await clientOf(github).open();
  const mint = () => mintToken(api, repo.installation!.id);
  const [remote, refs] = await Promise.all([
    connect({ ...address, token: mint }),
    listRefs({ cloneUrl: repo.cloneUrl, token: mint }, clone, ['refs/heads/main']),
  ]);
  expect([remote.defaultBranch, refs.size]).toEqual(['main', 1]);
  expect(github.requests.filter(({ status }) => status === 401).length).toBeGreaterThan(0);
  expect(github.requests.filter(({ path }) => path.endsWith('/access_tokens'))).toHaveLength(2);
});

test.each([
  ['github.com', 'https://api.github.com', 'https://github.com'],
  ['octo.ghe.com', 'https://api.octo.ghe.com', 'https://octo.ghe.com'],
  ['api.octo.ghe.com', 'https://api.octo.ghe.com', 'https://octo.ghe.com'],
  ['api.corp.example:8443', 'https://api.corp.example:8443/api/v3', 'https://api.corp.example:8443'],
])('the host %s has its API at %s', (host, api, web) => {
  expect([apiUrlOfHost(host), webUrlOfApi(api)]).toEqual([api, web]);
});

describe('the address from the environment', () => {
  const env = { GH_TOKEN: 't' };

  test.each([
    'https://github.com/acme/my.manual',
    'https://x:y@github.com/acme/my.manual.git/',
    'git@github.com:acme/my.manual.git',
    'ssh://git@ssh.github.com:443/acme/my.manual.git',
  ])('is read from the origin %s', (origin) => {
    const expected = { apiUrl: 'https://api.github.com', owner: 'acme', repo: 'my.manual', token: 't' };
    expect(addressFrom(env, origin)).toEqual(expected);
  });

  test('is never a host that only the origin names', () => {
    const origin = 'https://git.example/acme/manual.git';
    expect(() => addressFrom(env, origin)).toThrow('Set GITHUB_API_URL');
    expect(addressFrom({ ...env, GHE_HOST: 'git.example' }, origin).apiUrl).toBe(
      'https://git.example/api/v3',
    );
  });

  test('says what is missing', () => {
    expect(() => addressFrom({}, undefined)).toThrow('Set GITHUB_TOKEN');
    expect(() => addressFrom(env, '/srv/manual')).toThrow('Set GITHUB_REPOSITORY');
    const named = { ...env, GITHUB_REPOSITORY: 'a/b', GITHUB_API_URL: 'git.example' };
    expect(() => addressFrom(named, undefined)).toThrow('not the address of an API');
  });
});
