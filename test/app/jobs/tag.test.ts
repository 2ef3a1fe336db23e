import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { sharedApp } from '../support/fixture.js';
import { expectWholeRelease } from '../support/releases.js';
import { BROKEN, CONFIG, library, MANUAL, manual } from '../support/sample.js';

const shared = sharedApp();
const { repository, after } = shared;
const lastDelivery = () => shared.github.webhooks.deliveries.at(-1)!;

test('an annotated tag gets a release with stripped archives, and its manuals are published', async () => {
  const repo = await repository({ [CONFIG]: 'release: {}\npublish: [{ on: release, to: stable }]\n' });
  await after(repo.tag('v1.0.0', { annotated: true }));
  const { assets } = expectWholeRelease(repo, 'v1.0.0');
  const zip = unzipSync(assets.find(({ name }) => name === `${repo.name}-1.0.0.zip`)!.bytes);
  expect(Buffer.from(zip[`${repo.name}-1.0.0/lib/menu.i`]!)).toEqual(Buffer.from('café\n', 'latin1'));
  expect(repo.checkRuns).toMatchObject([{ head_sha: repo.head(), conclusion: 'success' }]);
  expect(repo.list('gh-pages')).toContain('stable/guide.html');
});

test('a tag that no configuration asks for gets nothing', async () => {
  const [configured, plain] = [await repository(), await repository({ [CONFIG]: null })];
  await configured.tag('nightly');
  await after(plain.tag('v1.0.0'));
  expect([configured, plain].flatMap((repo) => [...repo.releases, ...repo.checkRuns])).toEqual([]);
});

test('one event twice at once gives one release; a further run changes nothing, or repairs it', async () => {
  const { github } = shared;
  const repo = await repository();
  await repo.tag('v1.0.0');
  const delivery = lastDelivery();
  await after(Promise.all([github.webhooks.redeliver(delivery), github.webhooks.redeliver(delivery)]));
  const release = expectWholeRelease(repo, 'v1.0.0');

  const seen = github.requests.length;
  await after(github.webhooks.redeliver(delivery));
  expect(
    github.requests.slice(seen).filter(({ method, path }) => method !== 'GET' && !path.includes('.git/')),
  ).toEqual([]);

  release.assets.shift();
  await after(github.webhooks.redeliver(delivery));
  expectWholeRelease(repo, 'v1.0.0');
  expect(repo.checkRuns).toHaveLength(1);
});

test('the remnant of a broken upload is replaced, and publishing comes last', async () => {
  const repo = await repository();
  shared.github.fail({ kind: 'starter', operation: 'repos/upload-release-asset', skip: 1 });
  await after(repo.tag('v1.0.0'));
  expectWholeRelease(repo, 'v1.0.0');
  const writes = shared.github.requests.filter(
    ({ method, path }) => method !== 'GET' && path.includes(`${repo.name}/releases`),
  );
  expect(writes.at(-1)).toMatchObject({ operation: 'repos/update-release', body: { draft: false } });
});

test('any tag name is released, in its place among the others', async () => {
  const repo = await repository({ [CONFIG]: 'release: { tags: ["v*", "Manual-*", "docs/*"] }\n' });
  const tags = ['v0.9', 'v1.0-beta', 'Manual-Beta8', 'docs/v2'];
  for (const tag of tags) {
    await repo.push('main', { 'lib/menu.i': library(tag) }, { message: `Prepare ${tag}` });
    await after(repo.tag(tag));
  }
  const [, beta, , docs] = tags.map((tag) => expectWholeRelease(repo, tag));
  expect(beta).toMatchObject({ prerelease: true, body: expect.stringContaining('Prepare v1.0-beta') });
  expect(beta!.body).not.toContain('Prepare v0.9');
  expect(docs!.assets.filter(({ name }) => name.includes('/'))).toEqual([]);
});

test('a wrong version is refused on the tagged commit, and the moved tag is released', async () => {
  const repo = await repository({ [CONFIG]: 'release: { revnumber: true }\n' });
  await after(repo.tag('v2.0.0'));
  await after(repo.rerun(repo.checkRuns[0]!));
  const refusal = {
    head_sha: repo.head(),
    conclusion: 'failure',
    annotations: [{ path: MANUAL, start_line: 2 }],
  };
  expect(repo.checkRuns).toMatchObject([refusal, refusal]);
  expect(repo.releases).toEqual([]);

  await repo.push('main', { [MANUAL]: manual().replace('1.0.0', '2.0.0') });
  await after(repo.tag('v2.0.0'));
  expectWholeRelease(repo, 'v2.0.0');
});

test("a person's immutable release fails the check with advice", async () => {
  const repo = await repository();
  repo.immutableReleases = true;
  shared.github.before('git/fetch', () => repo.addRelease({ tag_name: 'v1.0.0', body: 'Mine.' }));
  await after(repo.tag('v1.0.0'));
  const summary = expect.stringContaining('is immutable');
  expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', output: { summary } }]);
  expect(repo.releases).toMatchObject([{ body: 'Mine.', assets: [] }]);
});

test('installing releases no old tag, and a later push finds the tags that sent no event', async () => {
  const repo = await repository();
  repo.installation = undefined;
  await repo.tag('v0.1.0');
  await after(repo.install());
  const tags = ['v1.0.0', 'v1.1.0', 'v1.2.0', 'v1.10.0'];
  await repo.tag(tags);
  await after(repo.push('main', { 'notes.txt': 'Hello\n' }));
  expect(repo.releases.map(({ tag_name }) => tag_name).sort()).toEqual(tags.toSorted());
  expect(repo.latest?.tag_name).toBe('v1.10.0');
});

test("releasing the head of a failing pull request leaves that pull request's verdict alone", async () => {
  const repo = await repository();
  const { headSha } = await after(repo.openPull(BROKEN));
  await after(repo.tag('v1.0.0', { at: headSha }));
  expect([repo.verdict(headSha), repo.verdict(headSha, 'galley release')]).toEqual(['failure', 'success']);

  await after(repo.rerunSuite(headSha));
  expect(repo.checkRuns.map(({ name }) => name).sort()).toEqual([
    'galley',
    'galley',
    'galley release',
    'galley release',
  ]);
});
