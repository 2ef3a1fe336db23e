import { expect, test } from 'vitest';
import { hold, sharedApp } from '../support/fixture.js';
import { BROKEN, CONFIG, ENDLESS, FIXABLE, library, MANUAL, MIRRORS, manual } from '../support/sample.js';

const shared = sharedApp();
const { repository, after } = shared;

test('a broken pull request gets annotations and a comment, and its repair edits that comment', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull(BROKEN));
  expect(repo.checkRuns).toMatchObject([
    { name: 'galley', conclusion: 'failure', annotations: [{ path: MANUAL, start_line: 6 }] },
  ]);
  expect(pull.comments).toMatchObject([{ body: expect.stringContaining('1 new error') }]);
  const { id } = pull.comments[0]!;

  await after(pull.push({ [MANUAL]: manual('Bienvenue.') }));
  expect(repo.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['failure', 'success']);
  expect(pull.comments).toMatchObject([{ id, body: expect.stringContaining('+ Bienvenue.') }]);
});

test('a pull request with nothing to say gets no comment, and does not answer for old faults', async () => {
  const repo = await repository(BROKEN);
  const pull = await after(repo.openPull({ 'notes.txt': 'Hello\n', [CONFIG]: 'release: {}\n' }));
  const quiet = await repository({ ...BROKEN, 'notes.txt': 'Old\n' });
  const edit = await after(quiet.openPull({ 'notes.txt': 'New\n' }));
  expect([repo.checkRun(pull.headSha)?.conclusion, quiet.checkRun(edit.headSha)?.conclusion]).toEqual([
    'success',
    'success',
  ]);
  expect(edit.comments).toEqual([]);
});

test('it is compared with the merge base, not with what the base has gained since', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull({ 'lib/menu.i': library('thé') }));
  await repo.push('main', { [MANUAL]: manual('Only on main.') });
  await after(pull.push({ 'lib/menu.i': library('thé vert') }));
  expect(pull.comments[0]!.body).toContain('+ thé vert');
  expect(pull.comments[0]!.body).not.toContain('Only on main');
});

test('a repeated event writes nothing', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull(BROKEN));
  const seen = shared.github.requests.length;
  await after(pull.emit('opened'));
  const writes = shared.github.requests
    .slice(seen)
    .filter(({ method, path }) => method !== 'GET' && !path.includes('.git/'));
  expect(writes).toEqual([]);
  expect([repo.checkRuns.length, pull.comments.length]).toEqual([1, 1]);
});

test('head A fails and finishes after a force-push of a clean B, behind 100 comments', async () => {
  const repo = await repository();
  const held = hold(shared.github, 'issues/list-comments');
  const pull = await repo.openPull(BROKEN);
  const [a, release] = [pull.headSha, await held];
  for (let count = 0; count < 100; count++) pull.comment('Thanks!');
  const b = await pull.push({ [MANUAL]: manual('Clean.') }, { force: true });
  release();
  await shared.app.idle();
  expect(repo.checkRuns.map((run) => [run.head_sha, run.conclusion])).toEqual([
    [a, 'failure'],
    [b, 'success'],
  ]);
  expect(pull.comments.slice(100)).toMatchObject([{ body: expect.stringContaining('+ Clean.') }]);
});

test('the check that a failed attempt left behind is cancelled when a newer head takes over', async () => {
  const repo = await repository();
  const held = hold(shared.github, 'issues/list-comments');
  shared.github.fail({ kind: 'refused', operation: 'issues/list-comments' });
  const pull = await repo.openPull(BROKEN);
  const release = await held;
  await pull.push({ [MANUAL]: manual('Clean.') });
  release();
  await shared.app.idle();
  expect(repo.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['cancelled', 'success']);
});

test('a slow render gives way to a newer head', async () => {
  const repo = await repository();
  const pull = await repo.openPull(ENDLESS);
  await shared.github.until(() => repo.checkRuns.length > 0);
  await after(pull.push({ [MANUAL]: manual('Clean.') }));
  expect(repo.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['cancelled', 'success']);
});

test('a closed pull request is left alone, and a new base gets a new check', async () => {
  const repo = await repository();
  const held = hold(shared.github, 'pulls/get');
  const pull = await repo.openPull(BROKEN);
  const release = await held;
  await pull.close();
  release();
  await shared.app.idle();
  expect([repo.checkRuns, pull.comments]).toEqual([[], []]);

  pull.state = 'open';
  await after(pull.emit('reopened'));
  await after(pull.emit('edited', 'maintainer', { changes: { title: { from: 'Old' } } }));
  await after(pull.emit('edited', 'maintainer', { changes: { base: { ref: { from: 'main' } } } }));
  expect(repo.checkRuns.map(({ head_sha }) => head_sha)).toEqual([pull.headSha, pull.headSha]);
});

test('a rate limit holds back every job of the installation', async () => {
  const repo = await repository();
  // Each job starts with this request, and the stand-in takes an early repeat of it for a violation.
  const fault = shared.github.fail({ kind: 'rate-limited', operation: 'repos/get', retryAfter: 2 });
  await repo.openPull(BROKEN);
  await after(repo.openPull(BROKEN));
  expect([fault.hits, repo.checkRuns.length, shared.github.violations]).toEqual([1, 2, []]);
});

test("a fork's check is re-run from events that list no pull request, and gives the command to run", async () => {
  const repo = await repository();
  const pull = await after(repo.openPull(FIXABLE, { fork: true }));
  await after(repo.rerun(repo.checkRuns[0]!));
  await after(repo.rerunSuite(pull.headSha));
  const run = {
    head_sha: pull.headSha,
    conclusion: 'failure',
    actions: [],
    output: { summary: expect.stringContaining('galley check --fix') },
  };
  expect(repo.checkRuns).toMatchObject([run, run, run]);
  expect(pull.comments).toHaveLength(1);
});

test('re-running the check of an old commit checks that commit, and leaves the comment to the head', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull(BROKEN));
  const old = pull.headSha;
  await after(pull.push({ [MANUAL]: manual('Clean.') }));
  await after(repo.rerunSuite(old));
  expect(repo.checkRuns.slice(2)).toMatchObject([{ head_sha: old, conclusion: 'failure' }]);
  expect(pull.comments[0]!.body).toContain('No new problems');
});

test('120 findings go in batches of 50, none twice, though a reply is lost', async () => {
  const repo = await repository();
  shared.github.fail({ kind: 'reply-lost', operation: 'checks/update', skip: 1 });
  await after(repo.openPull({ 'notes.txt': 'é \n'.repeat(120) }));
  expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', batches: [50, 50, 20] }]);
  expect(new Set(repo.checkRuns[0]!.annotations.map((one) => one.start_line)).size).toBe(120);
});

test('a pull request cannot switch off its own check', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull({ ...BROKEN, [CONFIG]: 'rules: { xref-unresolved: off }\n' }));
  expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
  expect(pull.comments[0]!.body).toContain('This change edits `.github/galley.yml`');
});

test('nor can it take the manual that it breaks out of the configuration', async () => {
  const repo = await repository();
  await after(repo.openPull({ ...BROKEN, [CONFIG]: 'manuals: []\n' }));
  expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', annotations: [{ path: MANUAL }] }]);
});

test('a bad configuration fails the check with its message, and a pull request can repair it', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull({ [CONFIG]: 'mirors: []\n' }));
  const summary = expect.stringMatching(/\.github\/galley\.yml:1: .*"mirors".*"mirrors"/);
  expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', output: { summary } }]);
  expect(pull.comments).toMatchObject([{ body: summary }]);

  const main = await after(pull.merge());
  expect(repo.checkRun(main)).toMatchObject({ conclusion: 'failure', output: { summary } });
  const repair = await after(repo.openPull({ [CONFIG]: 'release: {}\n' }));
  expect(repo.checkRun(repair.headSha)?.conclusion).toBe('success');
});

test('a job that gives up completes its check with the reason, and a re-run tries again', async () => {
  const repo = await repository();
  const fault = shared.github.fail({ kind: 'refused', operation: 'git/fetch', status: 403, times: Infinity });
  await after(repo.openPull({ [MANUAL]: manual('Clean.') }));
  expect(repo.checkRuns).toMatchObject([
    { conclusion: 'failure', output: { summary: expect.stringContaining('403') } },
  ]);
  expect(fault.hits).toBe(3);
  shared.github.faults.clear();
  await after(repo.rerun(repo.checkRuns[0]!));
  expect(repo.checkRuns.at(-1)?.conclusion).toBe('success');
});

test('an expired token is replaced', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull(BROKEN));
  shared.github.expireTokens();
  await after(pull.push({ [MANUAL]: manual('Clean.') }));
  expect(repo.checkRun(pull.headSha)?.conclusion).toBe('success');
});

test('the merge queue catches two changes that pass alone', async () => {
  const repo = await repository({ [MANUAL]: `${manual()}\n== Bar\n\nDrinks.\n` });
  const pull = await after(repo.openPull({ [MANUAL]: `${manual('See <<Bar>>.')}\n== Bar\n\nDrinks.\n` }));
  await repo.push('main', { [MANUAL]: `${manual()}\n== Zinc\n\nDrinks.\n` });
  const group = await after(pull.enqueue());
  await after(repo.rerun(repo.checkRun(group)!));
  expect(repo.checkRuns.map((run) => [run.head_sha, run.conclusion])).toEqual([
    [pull.headSha, 'success'],
    [group, 'failure'],
    [group, 'failure'],
  ]);
});

test('"Apply fixes" commits once, keeps the encoding, and refreshes the mirror', async () => {
  const repo = await repository({ [CONFIG]: MIRRORS });
  const pull = await after(repo.openPull(FIXABLE));
  const [checked, run] = [pull.headSha, repo.checkRuns[0]!];
  await after(repo.press(run, 'apply-fixes'));
  await after(repo.press(run, 'apply-fixes'));
  expect(repo.head(`${pull.branch}^`)).toBe(checked);
  expect(repo.read(pull.branch, 'lib/menu.i')).toEqual(library('café crème'));
  expect(repo.read(pull.branch, 'utf8/menu.i')).toEqual(
    Buffer.from(library('café crème').toString('latin1')),
  );
  expect(repo.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['failure', 'success']);
});

test('"Apply fixes" does nothing for a reader, and says why where the head has moved or is protected', async () => {
  const repo = await repository();
  const pull = await after(repo.openPull(FIXABLE));
  const [first, run] = [pull.headSha, repo.checkRuns[0]!];
  await after(repo.press(run, 'apply-fixes', 'passer-by'));
  expect([repo.head(pull.branch), repo.checkRuns.length]).toEqual([first, 1]);

  const second = await after(pull.push({ 'notes.txt': 'More\n' }));
  await after(repo.press(run, 'apply-fixes'));
  repo.protect(pull.branch);
  await after(repo.press(repo.checkRun(second)!, 'apply-fixes'));
  expect(repo.head(pull.branch)).toBe(second);
  const refused = (words: string) => ({
    conclusion: 'failure',
    output: { summary: expect.stringContaining(words) },
  });
  expect(repo.checkRun(first)).toMatchObject(refused('The branch has moved'));
  expect(repo.checkRun(second)).toMatchObject(refused('rules of the branch'));
});
