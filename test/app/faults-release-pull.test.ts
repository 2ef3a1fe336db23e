import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import type { Repository } from '../github/stand-in/index.js';
import { needProgram } from '../support/programs.js';
import { FAULTS, pathsOf } from './support/faults.js';
import { ownApp } from './support/fixture.js';
import { startRedis } from './support/redis.js';
import { expectWholeRelease } from './support/releases.js';
import { BROKEN, FILES, RELEASE_PULL } from './support/sample.js';

// Each queue takes a sample of the requests, with one kind of fault for each. With FULL_FAULT_MATRIX=1, each
// takes every request with every kind, which takes many times as long.
const STRIDE = process.env.FULL_FAULT_MATRIX ? 1 : 13;

/** One repository goes through all the steps in turn, and has one request fail in each. */
const STEPS = {
  'installing the App': {
    start: (repo: Repository) => repo.install({ sharing: repo }),
    expectResult: (repo: Repository) => expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure' }]),
  },
  'opening the release pull request': {
    start: (repo: Repository) => repo.push('main', { 'bar.txt': 'Bar\n' }, { message: 'feat: add a bar' }),
    expectResult(repo: Repository) {
      expect(repo.pulls.slice(1)).toMatchObject([{ title: 'Release v1.1.0', state: 'open' }]);
      expect([repo.head('galley/release^'), repo.verdict(repo.pulls[1]!.headSha)]).toEqual([
        repo.head(),
        'success',
      ]);
    },
  },
  'merging it': {
    start: (repo: Repository) => repo.pulls[1]!.merge('squash'),
    expectResult(repo: Repository) {
      expect([repo.pulls.length, repo.head('v1.1.0'), repo.head('galley/release')]).toEqual([
        2,
        repo.head(),
        undefined,
      ]);
      expect(repo.releases).toEqual([expectWholeRelease(repo, 'v1.1.0')]);
      expect(repo.checkRuns.slice(1).filter(({ conclusion }) => conclusion !== 'success')).toEqual([]);
    },
  },
};

test.for(['embedded', 'Redis'])(
  'on the %s queue, the jobs for open pull requests and for the release pull request end right, whichever request fails',
  { timeout: 3_600_000 },
  async (queue, context) => {
    const redis = queue === 'Redis' ? await startRedis(needProgram(context, 'redis-server')) : undefined;
    if (redis) onTestFinished(redis.stop);
    const { github, app } = await ownApp({ REDIS_URL: redis?.url, GALLEY_PUBLIC_URL: undefined });
    await (await app.start()).idle();
    async function createRepository() {
      const repo = await github.createRepository(
        `acme/manual-${github.repositories.size}`,
        { ...FILES, ...RELEASE_PULL },
        { installed: false },
      );
      await repo.tag('v1.0.0');
      await repo.openPull(BROKEN);
      await repo.install({ quietly: true });
      return repo;
    }

    const model = await createRepository();
    const plans = [];
    for (const [name, step] of Object.entries(STEPS)) {
      const seen = github.requests.length;
      await step.start(model);
      await app.idle();
      step.expectResult(model);
      const requests = github.requests.slice(seen).filter(({ path }) => pathsOf(model).test(path));
      // 13 and the three kinds have no common factor, so a sample still meets each kind.
      const faults = requests
        .flatMap(({ operation }, skip) =>
          FAULTS.map((kind) => ({
            ...fc.sample(kind, skip + 1)[skip]!,
            skip,
            label: `${name}, ${operation}`,
          })),
        )
        .filter((_, index) => (index + (redis ? 6 : 0)) % STRIDE === 0);
      plans.push({ step, faults });
    }

    // The cases run side by side, so that their waits for a retry overlap.
    const repos: Repository[] = [];
    while (plans.some(({ faults }) => faults.length > repos.length)) repos.push(await createRepository());
    for (const { step, faults } of plans) {
      const planned = faults.map((fault, index) => github.fail({ ...fault, path: pathsOf(repos[index]!) }));
      for (const repo of repos) await step.start(repo);
      await app.idle(3_000_000);
      github.faults.clear();
      for (const [index, repo] of repos.entries())
        expect(() => step.expectResult(repo), JSON.stringify(faults[index])).not.toThrow();
      // Two lanes run at once and share a token, so a case may need a few requests less than the model did.
      expect(planned.filter(({ hits }) => hits === 1).length).toBeGreaterThanOrEqual(
        Math.floor(planned.length * 0.7),
      );
    }
    // The other lane may have sent the same request before the refusal arrived. faults.test.ts, which has one
    // lane at work, makes sure that a job waits as long as it is told to.
    const violations = github.violations.splice(0);
    expect(violations.filter((text) => !text.includes('before its retry-after'))).toEqual([]);
  },
);
