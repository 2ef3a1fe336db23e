import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import type { Finding } from '../../src/core/finding.js';
import { finishCheck } from '../../src/github/check-results.js';
import { startCheck, subjectOf, subjectsOfSuite } from '../../src/github/check-runs.js';
import { setComment } from '../../src/github/comment.js';
import { fitBytes } from '../../src/github/limits.js';
import { getPull } from '../../src/github/pulls.js';
import { connect } from '../../src/github/remote.js';
import { reportFailure, reportOnCommit, reportOnPull } from '../../src/github/reporting.js';
import { reportOf } from '../../src/report/report.js';
import { sampleFinding } from '../support/findings.js';
import { FAULTS, failEachRequest, setUp, writesDuring } from './setup.js';
import type { StandIn } from './stand-in/index.js';

const errors = (amount: number, from = 1) =>
  Array.from({ length: amount }, (_, index) =>
    sampleFinding('xref-unresolved', { path: 'a.txt', line: from + index }, `No section ${from + index}.`),
  );
const fixable = sampleFinding('final-newline', { path: 'a.txt' }, 'No newline.', {
  fix: { kind: 'final-newline', present: true },
});

async function withPull(options = {}, running?: StandIn) {
  const scene = await setUp(undefined, running);
  const pull = await scene.repo.openPull({ 'a.txt': 'b\n' }, options);
  const start = (job = 'first') =>
    startCheck(scene.remote, { headSha: pull.headSha, subject: 'pull/1', job });
  const report = async (findings: Finding[], job?: string, more = {}) =>
    reportOnPull(scene.remote, await start(job), await getPull(scene.remote, 1), reportOf(findings), more);
  return { ...scene, pull, start, report };
}

describe('the check run', () => {
  test('120 annotations go as 50, 50 and 20, and a finding with no file is in the summary', async () => {
    const { repo, report } = await withPull();
    await report([sampleFinding('limit-exceeded', {}, 'The whole took too long.'), ...errors(120)]);
    expect(repo.checkRuns).toMatchObject([{ name: 'galley', conclusion: 'failure', batches: [50, 50, 20] }]);
    const [{ annotations, output }] = repo.checkRuns;
    expect(new Set(annotations.map((one) => one.start_line)).size).toBe(120);
    expect(output.summary).toContain('The whole took too long.');
  });

  test('a summary of 40,000 é is cut on a character within 65,535 bytes, and says so', async () => {
    const { repo, remote, start } = await withPull();
    const text = 'é'.repeat(40_000);
    await finishCheck(remote, await start(), { conclusion: 'success', title: text, summary: text });
    const { summary, title } = repo.checkRuns[0].output;
    expect(summary).toMatch(/^é{32000,}\n\n… The rest was cut/);
    expect(Buffer.byteLength(summary!)).toBeLessThanOrEqual(65_535);
    expect(title).toMatch(/^é+…$/);
  });

  test('any text is cut within the limit, and loses no more than it must', () => {
    fc.assert(
      fc.property(
        fc.string({ unit: 'binary', maxLength: 30 }),
        fc.integer({ min: 3, max: 60 }),
        (text, limit) => {
          const cut = fitBytes(text, limit);
          if (Buffer.byteLength(text) <= limit) return cut === text;
          const spare = limit - Buffer.byteLength(cut);
          return spare >= 0 && spare < 4 && text.startsWith(cut.slice(0, -1));
        },
      ),
    );
  });

  test('past 1,000 findings, errors are the ones that get annotations', async () => {
    const { repo, remote, start } = await withPull();
    const notices = errors(1000, 10).map((one) => ({ ...one, severity: 'notice' as const }));
    await reportOnCommit(remote, await start(), reportOf([...notices, ...errors(1)]));
    expect(repo.checkRuns[0].annotations).toHaveLength(1000);
    expect(repo.checkRuns[0].annotations[0].annotation_level).toBe('failure');
  });

  test('a repeated event writes nothing, and a re-run gets a run of its own', async () => {
    const { github, repo, report } = await withPull();
    await report(errors(3));
    expect(await writesDuring(github, () => report(errors(3)))).toEqual([]);
    await report(errors(3), 'again');
    expect(repo.checkRuns.map((run) => run.annotations.length)).toEqual([3, 3]);
  });

  test('a run that another job left unfinished is taken over', async () => {
    const { repo, start, report } = await withPull();
    await start('killed');
    await report([]);
    await report([]);
    expect(repo.checkRuns).toMatchObject([{ conclusion: 'success' }]);
  });

  test('a result that no longer holds an annotation gets a fresh run', async () => {
    const { repo, report } = await withPull();
    await report(errors(2));
    await report(errors(1));
    await report(errors(1));
    expect(repo.checkRuns.map((run) => run.annotations.length)).toEqual([2, 1]);
  });

  test("a fork's re-run finds its pull request through the run, and gets a command for a button", async () => {
    const { repo, remote, pull, report } = await withPull({ fork: true });
    await report([fixable]);
    const run = repo.checkRun(pull.headSha)!;
    expect([subjectOf(run.external_id), run.actions]).toEqual(['pull/1', []]);
    expect(await subjectsOfSuite(remote, pull.headSha)).toEqual(['pull/1']);
    expect(run.output.summary).toContain('galley check --fix --base origin/main');
  });

  test('the button is offered for fixes, and a notice takes it away without changing the verdict', async () => {
    const { repo, report } = await withPull();
    await report([fixable]);
    expect(repo.checkRuns[0].actions).toMatchObject([{ label: 'Apply fixes' }]);
    await report([fixable], 'first', { notice: '@reader cannot write here.' });
    expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', actions: [], batches: [1] }]);
    expect(repo.checkRuns[0].output.summary).toContain('`@reader` cannot write here.');
  });
});

describe('the comment', () => {
  test('is not made with nothing to say, and is then edited in place', async () => {
    const { pull, report } = await withPull();
    await report([]);
    expect(pull.comments).toEqual([]);
    await pull.push({ 'a.txt': 'c\n' });
    await report(errors(1));
    const [{ id }] = pull.comments;
    await pull.push({ 'a.txt': 'd\n' });
    await report([]);
    expect(pull.comments).toMatchObject([{ id, body: expect.stringContaining('No problems') }]);
  });

  test('describes the newest head when an older one finishes last, behind 100 other comments', async () => {
    const { repo, remote, pull, start, report } = await withPull();
    for (let count = 0; count < 100; count++) pull.comment('Looks good.');
    await report(errors(1));
    const a = await pull.push({ 'a.txt': 'A\n' });
    const [runOfA, pullAtA] = [await start(), await getPull(remote, 1)];
    const b = await pull.push({ 'a.txt': 'B\n' }, { force: true });
    await report([]);
    await reportOnPull(remote, runOfA, pullAtA, reportOf(errors(2)));
    expect(pull.comments).toHaveLength(101);
    expect(pull.comments[100].body).toContain(`Checked at ${b.slice(0, 7)}`);
    expect([repo.checkRun(a)?.conclusion, repo.checkRun(b)?.conclusion]).toEqual(['failure', 'success']);
  });

  test("is never a person's or another App's copy of it", async () => {
    const { pull, report } = await withPull();
    await report(errors(1));
    const { body } = pull.comments.pop()!;
    pull.comment(body, 'maintainer');
    pull.comment(body, 'other[bot]');
    await report(errors(2));
    expect(pull.comments.map((one) => one.body === body)).toEqual([true, true, false]);
  });

  test.each([undefined, 'maintainer'])(
    'is one when two runs post at once, with the token of %s',
    async (user) => {
      const { github, address, pull } = await withPull();
      const remote = await connect({ ...address, token: github.token({ user }) });
      const post = (text: string) => setComment(remote, pull, text, { create: true });
      github.before('issues/create-comment', () => post('One'));
      await post('Two');
      expect(pull.comments).toMatchObject([{ body: expect.stringMatching(/Two$/) }]);
    },
  );

  test('that GitHub refuses for good does not stop the check', async () => {
    const { github, repo, report } = await withPull();
    github.fail({ kind: 'refused', operation: 'issues/create-comment', status: 403 });
    await report(errors(1));
    expect(repo.checkRuns[0].output.summary).toMatch(/The comment was not posted.*No section 1/s);
  });

  test('tells of a bad configuration, as the check does', async () => {
    const { repo, remote, pull, start } = await withPull();
    const error = new ConfigError('.github/galley.yml', 3, 'Unknown key "mirors".');
    await reportFailure(remote, await start(), error, await getPull(remote, 1));
    expect(repo.checkRuns[0].conclusion).toBe('failure');
    for (const text of [repo.checkRuns[0].output.summary, pull.comments[0].body])
      expect(text).toContain('.github/galley.yml:3: Unknown key "mirors".');
  });
});

test.each(FAULTS)(
  'with each request %s in turn, a report ends as one comment and one whole run',
  async (kind) => {
    const requests = await failEachRequest(kind, async (github) => {
      const { repo, pull, report } = await withPull({}, github);
      const verify = () => {
        expect(pull.comments).toHaveLength(1);
        expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', batches: [50, 50, 20] }]);
      };
      return { step: () => report(errors(120)), verify };
    });
    expect(requests).toBe(10);
  },
);
