import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Repository } from '../github/stand-in/index.js';
import { FAULTS, pathsOf } from './support/faults.js';
import { sharedApp } from './support/fixture.js';
import { expectWholeRelease } from './support/releases.js';
import { BROKEN } from './support/sample.js';

const shared = sharedApp({ GALLEY_PUBLIC_URL: undefined });

const JOBS = {
  'pull request': {
    start: (repo: Repository) => repo.openPull(BROKEN),
    expectResult(repo: Repository) {
      expect(repo.pulls[0]!.comments).toMatchObject([{ body: expect.stringContaining('1 new error') }]);
      expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', annotations: [{ start_line: 6 }] }]);
    },
  },
  release: {
    start: (repo: Repository) => repo.tag('v1.0.0'),
    expectResult(repo: Repository) {
      expectWholeRelease(repo, 'v1.0.0');
      expect(repo.checkRuns).toMatchObject([{ conclusion: 'success' }]);
    },
  },
};

test.each(Object.entries(JOBS))(
  'a %s job ends in one right result, whichever request fails and however',
  async (_, { start, expectResult }) => {
    const { github, repository, after } = shared;
    const model = await repository();
    await after<unknown>(start(model));
    expectResult(model);
    const requests = github.requests.filter(({ path }) => pathsOf(model).test(path));
    expect(requests.length).toBeGreaterThan(10);

    // Each case has a repository to itself, so that their waits for a retry overlap.
    const cases = [];
    for (const arbitrary of FAULTS) {
      for (const [skip, fault] of fc.sample(arbitrary, requests.length).entries()) {
        const repo = await repository();
        cases.push({ repo, fault: github.fail({ ...fault, skip, path: pathsOf(repo) }) });
        await start(repo);
      }
    }
    await shared.app.idle(500_000);
    for (const { repo, fault } of cases) {
      const name = `${fault.kind} at request ${fault.skip}, ${requests[fault.skip!]!.operation}`;
      expect(fault.hits, name).toBe(1);
      expect(() => expectResult(repo), name).not.toThrow();
    }
  },
  600_000,
);
