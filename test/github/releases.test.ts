import { describe, expect, test } from 'vitest';
import { startCheck } from '../../src/github/check-runs.js';
import { retryOf } from '../../src/github/failure.js';
import { publishRelease } from '../../src/github/releases.js';
import { connect } from '../../src/github/remote.js';
import { reportRelease } from '../../src/github/reporting.js';
import { ship } from '../../src/github/ship.js';
import { asset, withChecksums } from '../../src/release/assets.js';
import { bytes } from '../support/repository.js';
import { FAULTS, failEachRequest, persist, setUp, writesDuring } from './setup.js';
import type { StandIn } from './stand-in/index.js';

const ASSETS = withChecksums([
  asset('lib-1.0+x.zip', bytes('PK\0\xff')),
  asset('manual.html', bytes('caf\xE9')),
]);

const contents = (assets: readonly any[]) =>
  Object.fromEntries(assets.map((one) => [one.name, one.bytes.toString('latin1')]));

async function tagged(tag = 'v1.0', running?: StandIn) {
  const scene = await setUp(undefined, running);
  const { repo, remote, clone } = scene;
  await repo.tag(tag, { annotated: true });
  const plan = { tag, commit: repo.head()!, title: tag, notes: 'Notes', prerelease: false, latest: true };
  const release = { ...plan, assets: ASSETS, findings: [], refused: false };
  const publish = (changes = {}) => publishRelease(remote, clone, { ...release, ...changes });
  const expectWhole = () => {
    expect(repo.releases).toMatchObject([{ tag_name: tag, draft: false }]);
    expect(contents(repo.releases[0].assets)).toEqual(contents(ASSETS));
  };
  return { ...scene, release, publish, expectWhole };
}

test.each(['v1.0', 'docs/v2', 'Manual-Beta8', 'é#1%'])(
  '%s is drafted, filled, then published once',
  async (tag) => {
    const { github, repo, publish, expectWhole } = await tagged(tag);
    const uploads = Array(3).fill('repos/upload-release-asset');
    expect(await writesDuring(github, publish)).toEqual([
      'repos/create-release',
      ...uploads,
      'repos/update-release',
    ]);
    expectWhole();
    expect(repo.latest).toBe(repo.releases[0]);
    expect(await writesDuring(github, publish)).toEqual([]);
  },
);

test.each(FAULTS)('with each request %s in turn, there is one whole release', async (kind) => {
  const requests = await failEachRequest(kind, async (github) => {
    const { repo, publish, expectWhole } = await tagged('v1.0', github);
    // Publishing early could then never be mended.
    repo.immutableReleases = true;
    return { step: publish, verify: expectWhole };
  });
  expect(requests).toBeGreaterThan(10);
});

describe('two runs for one tag', () => {
  test('that start together end with one release', async () => {
    const { repo, publish, expectWhole } = await tagged();
    repo.immutableReleases = true;
    await Promise.all([1, 2, 3].map(() => persist(publish)));
    expectWhole();
  });

  test.each(['repos/create-release', 'repos/upload-release-asset', 'repos/update-release'])(
    'end with one release when one overtakes the other at %s',
    async (operation) => {
      const { github, repo, publish, expectWhole } = await tagged();
      repo.immutableReleases = true;
      github.before(operation, publish);
      await persist(publish);
      expectWhole();
    },
  );
});

describe('a further run', () => {
  test('replaces what a broken upload left, and only then publishes', async () => {
    const { github, repo, publish, expectWhole } = await tagged();
    github.fail({ kind: 'starter', operation: 'repos/upload-release-asset', skip: 1 });
    await expect(publish()).rejects.toSatisfy(retryOf);
    expect(repo.releases).toMatchObject([
      { draft: true, assets: [{ state: 'uploaded' }, { state: 'starter' }] },
    ]);
    await publish();
    expectWhole();
  });

  test('finds its draft behind 100 newer releases', async () => {
    const { github, repo, publish } = await tagged();
    github.fail({ kind: 'reply-lost', operation: 'repos/create-release' });
    await expect(publish()).rejects.toThrow();
    for (let count = 0; count < 100; count++) repo.addRelease({ tag_name: `draft-${count}`, draft: true });
    await publish();
    expect(repo.releases.filter((one) => one.tag_name === 'v1.0')).toMatchObject([{ draft: false }]);
  });

  test.each([true, false])('repairs assets and keeps edited notes (digests: %s)', async (hasDigests) => {
    const { github, repo, publish, expectWhole } = await tagged();
    github.assetDigests = hasDigests;
    await publish();
    const [stored] = repo.releases;
    stored.assets.pop();
    stored.assets[0].bytes = bytes('PK\0\0');
    stored.body = `Edited. ${stored.body}`;
    expect(await publish()).toMatchObject({ changed: true });
    expectWhole();
    expect(stored.body).toMatch(/^Edited/);
    expect(await writesDuring(github, publish)).toEqual([]);
  });

  test('that builds other bytes leaves a whole release alone, until SHA256SUMS is deleted', async () => {
    const { repo, publish, expectWhole } = await tagged();
    await publish();
    const assets = withChecksums([ASSETS[0], asset('manual.html', bytes('newer'))]);
    expect(await publish({ assets })).toMatchObject({
      changed: false,
      warnings: [expect.stringContaining('other bytes')],
    });
    expectWhole();
    repo.releases[0].assets.pop();
    await publish({ assets });
    expect(contents(repo.releases[0].assets)).toEqual(contents(assets));
  });

  test("follows a tag that has moved, and drops only Galley's old assets", async () => {
    const { repo, publish } = await tagged();
    await publish();
    const [stored] = repo.releases;
    stored.assets.push({ ...stored.assets[0], id: 1, name: 'extra.txt', label: null });
    const commit = await repo.push('main', { 'a.txt': 'b\n' });
    await repo.tag('v1.0');
    await publish({ commit, notes: 'New notes', assets: [asset('manual.html', bytes('new'))] });
    expect(contents(stored.assets)).toEqual({ 'extra.txt': 'PK\0\xff', 'manual.html': 'new' });
    expect(stored.body).toMatch(/^New notes/);
  });
});

test('an asset that arrives damaged keeps the release a draft', async () => {
  const { github, repo, publish } = await tagged();
  github.before('repos/upload-release-asset', () =>
    github.before('repos/list-release-assets', () => (repo.releases[0].assets[0].bytes = bytes('XXXX'))),
  );
  await expect(publish()).rejects.toThrow('lib-1.0+x.zip did not reach GitHub whole');
  expect(repo.releases[0].draft).toBe(true);
});

describe("a person's release", () => {
  test.each([false, true])('keeps their notes and assets, and gains ours (draft: %s)', async (draft) => {
    const { github, repo, publish } = await tagged();
    const theirs = { name: 'Mine', body: 'My notes', prerelease: true };
    repo.addRelease({ tag_name: 'v1.0', draft, ...theirs, assets: { 'game.bin': 'game' } });
    await publish();
    expect(repo.releases).toMatchObject([{ ...theirs, draft: false }]);
    expect(contents(repo.releases[0].assets)).toEqual({ 'game.bin': 'game', ...contents(ASSETS) });
    expect(await writesDuring(github, publish)).toEqual([]);
  });

  test('keeps their asset of the same name, and the check says so', async () => {
    const { repo, remote, release, publish } = await tagged();
    const stored = repo.addRelease({ tag_name: 'v1.0', assets: { SHA256SUMS: 'mine' } });
    const run = await startCheck(remote, { headSha: release.commit, subject: 'tag/v1.0', job: 'first' });
    await reportRelease(remote, run, release, await publish());
    expect(contents(stored.assets)).toEqual({ ...contents(ASSETS), SHA256SUMS: 'mine' });
    expect(repo.checkRuns[0].output.summary).toMatch(/kept 1 asset .*SHA256SUMS.*- `manual.html`/s);
  });

  test("has Galley's assets mended even where the token is that person's", async () => {
    const { github, repo, address, clone, release } = await tagged();
    const stored = repo.addRelease({ tag_name: 'v1.0', assets: { 'manual.html': 'mine' } });
    const remote = await connect({ ...address, token: github.token({ user: 'maintainer' }) });
    await publishRelease(remote, clone, release);
    stored.assets[1].bytes = bytes('broken');
    await publishRelease(remote, clone, release);
    expect(contents(stored.assets)).toEqual({ ...contents(ASSETS), 'manual.html': 'mine' });
  });

  test('that is immutable gives advice, and is not touched', async () => {
    const { github, repo, publish } = await tagged();
    repo.immutableReleases = true;
    repo.addRelease({ tag_name: 'v1.0' });
    let error;
    expect(await writesDuring(github, () => publish().catch((thrown) => (error = thrown)))).toEqual([]);
    expect(error.message).toMatch(/is immutable.*Push a new tag/);
    expect(retryOf(error)).toBeUndefined();
  });
});

test('a back-port, a prerelease and a version that was overtaken never become latest', async () => {
  const { repo, publish } = await tagged('v2.0');
  await repo.tag(['v1.1', 'v1.2', 'v3.0-beta']);
  await publish();
  await publish({ tag: 'v1.1', latest: false });
  await publish({ tag: 'v1.2', latest: true });
  await publish({ tag: 'v3.0-beta', latest: false, prerelease: true });
  expect(repo.latest?.tag_name).toBe('v2.0');
  expect(repo.releases.map(({ prerelease }) => prerelease)).toEqual([false, false, false, true]);
});

test('a tag that GitHub lacks, has elsewhere or loses on the way is never published or created', async () => {
  const { github, repo, publish } = await tagged();
  await expect(publish({ tag: 'v9' })).rejects.toThrow('GitHub has no tag "v9". Push it');
  await expect(publish({ commit: 'f'.repeat(40) })).rejects.toThrow('was built from fffffff');
  await expect(publish({ assets: [asset('a.text', bytes(''))] })).rejects.toThrow('a.text is empty');
  expect(repo.releases).toEqual([]);
  github.before('repos/upload-release-asset', () => repo.deleteRef('refs/tags/v1.0'));
  await expect(publish()).rejects.toThrow('GitHub has no tag');
  expect([repo.releases[0].draft, repo.git('tag')]).toEqual([true, '']);
});

test('without a queue, a rate limit is waited out and a missing permission is named', async () => {
  const { github, address, remote, clone, release, expectWhole } = await tagged();
  const reader = await connect({ ...address, token: github.token({ permissions: { contents: 'read' } }) });
  await expect(ship(reader, clone, release, [])).rejects.toMatchObject({
    name: 'GalleyError',
    message: expect.stringContaining('Grant the permission "contents: write".'),
  });

  github.fail({ kind: 'rate-limited', operation: 'repos/upload-release-asset', retryAfter: 1 });
  const told: string[] = [];
  const lines = await ship(remote, clone, release, [], (message) => told.push(message));
  expect(lines).toEqual([`Published ${github.url}/acme/manual/releases/tag/v1.0`]);
  expect(told).toEqual([expect.stringMatching(/rate limit.*Trying again in 1 s/)]);
  expectWhole();
});

describe("a person's draft whose target has other workflows", () => {
  async function drafted() {
    const scene = await tagged();
    await scene.repo.push('next', { '.github/workflows/ci.yml': 'on: push\n' });
    scene.repo.addRelease({ tag_name: 'v1.0', draft: true, target_commitish: 'next' });
    return scene;
  }

  test('is published at its tag', async () => {
    const { repo, publish, expectWhole } = await drafted();
    await publish();
    expectWhole();
    expect(repo.head('v1.0')).toBe(repo.head());
  });

  test('gets the real reason, and no retry, if GitHub still refuses', async () => {
    const { github, publish } = await drafted();
    github.fail({ kind: 'refused', status: 404, operation: 'repos/update-release', times: 2 });
    const error = await publish().catch((thrown) => thrown);
    expect([error.message, retryOf(error)]).toEqual([
      expect.stringContaining('"workflows: write"'),
      undefined,
    ]);
  });
});
