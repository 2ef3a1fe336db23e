import { createHmac } from 'node:crypto';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { runGit } from '../../src/git/run.js';
import { temporaryFolder } from '../support/repository.js';
import { listenOnLoopback, readBody } from './stand-in/http.js';
import { type Options, startStandIn } from './stand-in/index.js';

// Other tests trust the stand-in to refuse what GitHub refuses, so these show that it does.

async function start(options?: Options) {
  const github = await startStandIn(options);
  onTestFinished(() => github.close());
  const repo = await github.createRepository('acme/manual', { 'a.txt': 'a\n' });
  const token = github.token({ installedOn: repo });
  const call = async (route: string, body?: object, as = token) => {
    const [method, path] = route.replace('~', '/repos/acme/manual').split(' ');
    const headers = { authorization: `Bearer ${as}` };
    const response = await fetch(github.apiUrl + path, { method, headers, body: JSON.stringify(body) });
    return { status: response.status, headers: response.headers, data: (await response.json()) as any };
  };
  return { github, repo, token, call };
}

test('requests that break the description or a limit are refused and listed', async () => {
  const { github, repo, call } = await start();
  const pull = await repo.openPull({ 'a.txt': 'b\n' });
  const run = { name: 'galley', head_sha: repo.head() };
  const note = { path: 'a.txt', start_line: 1, end_line: 1, annotation_level: 'notice', message: 'm' };
  const output = (fields: object) => ({ ...run, output: { title: 't', summary: 's', ...fields } });
  const faulty = [
    { name: 'galley' },
    { ...run, colour: 'red' },
    { ...run, head_sha: 'f'.repeat(40) },
    { ...run, conclusion: 'stale' },
    { ...run, actions: [{ label: 'x'.repeat(21), description: 'd', identifier: 'i' }] },
    output({ summary: 'é'.repeat(40_000) }),
    output({ annotations: Array(51).fill(note) }),
    output({ annotations: [{ ...note, start_line: 0 }] }),
    output({ annotations: [{ ...note, end_line: 2, start_column: 1, end_column: 1 }] }),
  ];
  for (const body of faulty) expect((await call('POST ~/check-runs', body)).status).toBe(422);
  expect((await call(`POST ~/issues/${pull.number}/comments`, { body: 'x'.repeat(65_537) })).status).toBe(
    422,
  );
  expect(github.violations).toHaveLength(faulty.length + 1);
  expect((await call('POST ~/check-runs', output({ annotations: [note] }))).status).toBe(201);
});

test('a token has its permissions and its repositories, for an hour', async () => {
  const { github, repo, call } = await start();
  await github.createRepository('acme/other', { 'a.txt': 'a\n' });
  const route = `POST /app/installations/${repo.installation!.id}/access_tokens`;
  const { token } = (await call(route, { permissions: { contents: 'read' } }, github.jwt())).data;
  expect((await call('GET ~/releases', undefined, token)).status).toBe(200);
  expect((await call('POST ~/releases', { tag_name: 'v1' }, token)).status).toBe(403);
  expect((await call('GET /repos/acme/other', undefined, token)).status).toBe(404);
  github.advanceClock(3_600_000);
  expect((await call('GET ~/releases', undefined, token)).status).toBe(401);
});

test('drafts share a tag, cannot be fetched by it, and lose it in an update that omits it', async () => {
  const { repo, call } = await start();
  for (const _ of [1, 2]) await call('POST ~/releases', { tag_name: 'v1', draft: true });
  expect((await call('GET ~/releases/tags/v1')).status).toBe(404);
  await call(`PATCH ~/releases/${repo.releases[0]!.id}`, { body: 'New' });
  expect(repo.releases.map(({ tag_name }) => tag_name)).toEqual([expect.stringMatching(/^untagged-/), 'v1']);
});

test('the 81st creation in a minute is told to wait, and not waiting is a violation', async () => {
  const { github, call } = await start();
  const create = () => call('POST ~/releases', { tag_name: 'v1', draft: true });
  for (let count = 0; count < 80; count++) await create();
  expect(Number((await create()).headers.get('retry-after'))).toBeGreaterThan(0);
  github.advanceClock(61_000);
  github.fail({ kind: 'rate-limited', retryAfter: 300 });
  expect([(await create()).status, github.violations.length]).toEqual([403, 0]);
  expect([(await create()).status, github.violations.length]).toEqual([403, 1]);
});

test('git needs a token, serves the head of a fork, and refuses the pushes that GitHub refuses', async () => {
  const { repo, token } = await start();
  const pull = await repo.openPull({ 'a.txt': 'b\n' }, { fork: true });
  const folder = temporaryFolder();
  const config = { 'http.extraHeader': `Authorization: Basic ${btoa(`x-access-token:${token}`)}` };
  const git = (...args: string[]) => runGit(folder, args, { config });
  await expect(runGit(folder, ['ls-remote', repo.cloneUrl])).rejects.toThrow('could not read Username');
  await git('init', '-q', '--bare');
  await git('fetch', repo.cloneUrl, 'refs/pull/1/head:refs/heads/theirs');
  await git('push', repo.cloneUrl, 'theirs:refs/heads/copy');
  expect(repo.head('copy')).toBe(pull.headSha);

  repo.protect('main');
  await expect(git('push', repo.cloneUrl, 'theirs:main')).rejects.toThrow('GH006');
  await expect(git('push', repo.cloneUrl, 'theirs:refs/pull/2/head')).rejects.toThrow('hidden ref');
  await expect(git('push', pull.source.cloneUrl, 'theirs:main')).rejects.toThrow('not found');
});

test('events are signed, an annotated tag names its object, and four tags at once send nothing', async () => {
  const { github, repo } = await start();
  const received: any[] = [];
  const server = createServer(async (request, response) => {
    const body = await readBody(request);
    const signature = `sha256=${createHmac('sha256', github.env.WEBHOOK_SECRET).update(body).digest('hex')}`;
    if (request.headers['x-hub-signature-256'] === signature) received.push(JSON.parse(body.toString()));
    response.end();
  });
  onTestFinished(() => server.close().closeAllConnections());
  github.webhooks.url = await listenOnLoopback(server);

  await repo.tag('v1', { annotated: true });
  await repo.tag(['a', 'b', 'c', 'd']);
  expect(received).toMatchObject([{ after: repo.git('rev-parse', 'v1'), head_commit: { id: repo.head() } }]);

  const pull = await repo.openPull({ 'a.txt': 'b\n' }, { fork: true });
  await pull.push({ 'a.txt': 'c\n' }, { force: true });
  await pull.enqueue();
  await pull.merge();
  const actions = received.slice(1).map(({ action }) => action ?? 'push');
  expect(actions).toEqual(['opened', 'synchronize', 'push', 'checks_requested', 'closed', 'push']);
  expect(repo.read('main', 'a.txt')?.toString()).toBe('c\n');
});
