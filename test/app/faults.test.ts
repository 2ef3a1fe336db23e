import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Fault, Repository } from '../github/stand-in/index.js';
import { sharedApp } from './support/fixture.js';
import { expectWholeRelease } from './support/releases.js';
import { BROKEN } from './support/sample.js';

const shared = sharedApp({ GALLEY_PUBLIC_URL: undefined });

/** The seed chooses among the ways in which each kind of fault shows itself. */
const FAULTS: fc.Arbitrary<Fault>[] = [
  fc.record({ kind: fc.constant('refused'), status: fc.constantFrom(500, 502, 503) }),
  fc.record({ kind: fc.constant('rate-limited'), status: fc.constantFrom(403, 429) }),
  fc.record({ kind: fc.constantFrom('reply-lost', 'reply-cut') }),
];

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

/** Matches the requests for a repository, and for its token. */
const pathsOf = (repo: Repository) =>
  new RegExp(`/${repo.fullName}\\b|/installations/${repo.installation!.id}/`);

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
