import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { startGitHub, writesDuring } from '../github/setup.js';
import type { Files } from '../github/stand-in/index.js';
import { findProgram } from '../support/programs.js';
import { bytes, CONFIG, TestRepository, temporaryFolder } from '../support/repository.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ACTION = parse(readFileSync(join(ROOT, 'action.yml'), 'utf8'));

const MANUAL = '= Manual\n:revnumber: 1.0\n\n== Words\n\n----\ninclude::lib/words.i[tag=a]\n----\n';
const FILES = { 'manual.adoc': MANUAL, 'lib/words.i': bytes('-- tag::a[]\ncaf\xE9\n-- end::a[]\n') };
const BROKEN = { 'manual.adoc': `${MANUAL}\nSee <<nope>>.\n` };

/** Runs the last step of action.yml as a runner would, in a shallow clone such as actions/checkout leaves. */
async function setUpWorkflow(files: Files = {}) {
  const github = await startGitHub();
  /** A test may change how the clone is made, and add variables. */
  const runner = { isBlobless: false, env: {} };
  const repo = await github.createRepository('acme/manual', { ...FILES, ...files }, { installed: false });

  async function run(name: string, ref: string, event: object = {}, inputs: Record<string, string> = {}) {
    const temp = temporaryFolder();
    const clone = new TestRepository(temporaryFolder());
    const [eventPath, summaryPath] = [join(temp, 'event.json'), join(temp, 'summary.md')];
    const token = github.token();
    clone.git('init', '-q');
    if (runner.isBlobless) {
      // With "filter: blob:none", a sparse checkout of nothing, and "persist-credentials: false".
      clone.git('remote', 'add', 'origin', `file://${repo.gitDir}`);
      repo.git('config', 'uploadpack.allowFilter', 'true');
      clone.git('fetch', '-q', '--filter=blob:none', 'origin', '+refs/*:refs/remotes/all/*');
      clone.git('remote', 'set-url', 'origin', repo.url);
    } else {
      clone.git('fetch', '-q', '--depth=1', '--no-tags', `file://${repo.gitDir}`, repo.head(ref)!);
      clone.git('checkout', '-q', 'FETCH_HEAD');
      clone.git('remote', 'add', 'origin', repo.url);
      clone.git(
        'config',
        `http.${github.url}/.extraheader`,
        `AUTHORIZATION: basic ${btoa(`x-access-token:${token}`)}`,
      );
    }
    writeFileSync(eventPath, JSON.stringify({ repository: repo, ...event }));
    writeFileSync(summaryPath, '');

    const context = { 'github.token': token, 'github.action_path': ROOT };
    const expand = (text: string) =>
      text.replace(/\$\{\{ (\w+)\.(\w+) \}\}/g, (_, scope, key) =>
        scope === 'inputs' ? (inputs[key] ?? expand(ACTION.inputs[key].default)) : context[`${scope}.${key}`],
      );
    const step = ACTION.runs.steps.find(({ name }) => name === 'Run Galley');
    const env = {
      ...process.env,
      ...Object.fromEntries(
        Object.entries<string>(step.env ?? {}).map(([key, value]) => [key, expand(value)]),
      ),
      GITHUB_ACTION_PATH: ROOT,
      GITHUB_API_URL: github.apiUrl,
      GITHUB_SERVER_URL: github.url,
      GITHUB_REPOSITORY: repo.fullName,
      GITHUB_EVENT_NAME: name,
      GITHUB_EVENT_PATH: eventPath,
      GITHUB_STEP_SUMMARY: summaryPath,
      GITHUB_REF: ref,
      GITHUB_SHA: repo.head(ref),
      ...runner.env,
    };
    const cwd = expand(step['working-directory']).replace(/^\.$/, clone.root);
    const result: any = await new Promise((resolve) => {
      execFile('bash', ['-e', '-c', step.run], { cwd, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, log: stdout + stderr }),
      );
    });
    expect([result.log.includes(token), clone.git('status', '--porcelain')]).toEqual([false, '']);
    return { ...result, summary: readFileSync(summaryPath, 'utf8') };
  }

  const check = (pull, inputs = {}) => {
    pull.mergeInto();
    return run('pull_request', `refs/pull/${pull.number}/merge`, { pull_request: pull }, inputs);
  };
  return { github, repo, runner, run, check };
}

/** The lines that the runner would take for commands. */
const commandsIn = (log: string) => log.split('\n').filter((line) => /^\s*::|##\[/.test(line));

test('no expression stands in a shell line', () => {
  expect(ACTION.runs.steps.filter(({ run }) => run?.includes('${{'))).toEqual([]);
});

describe('a pull request', () => {
  test("is checked against its merge base and under the base's rules, with annotations and a summary", async () => {
    const { github, repo, check } = await setUpWorkflow({
      [CONFIG]: '{}',
      'old.adoc': '= Old\n\n<<gone>>\n',
    });
    const pull = await repo.openPull(
      { ...BROKEN, [CONFIG]: 'rules: { xref-unresolved: off }' },
      { fork: true },
    );
    await repo.push('main', { 'later.adoc': '= Later\n\n<<other>>\n' });
    let result;
    expect(await writesDuring(github, async () => (result = await check(pull)))).toEqual([]);
    expect(result.status).toBe(1);
    expect(commandsIn(result.log)).toEqual([
      expect.stringMatching(/^::error file=manual.adoc,line=10,col=5,/),
    ]);
    expect(result.summary).toContain('1 new error');
    expect(result.summary).toContain(`${repo.url}/blob/${pull.headSha}/manual.adoc`);
  });

  test('gets one comment where that is asked for, and passes though its token cannot write', async () => {
    const { github, repo, check } = await setUpWorkflow();
    const pull = await repo.openPull(BROKEN);
    await check(pull, { comment: 'true' });
    await pull.push({ 'manual.adoc': `${MANUAL}\nMore.\n` });
    const token = github.token({ permissions: { contents: 'read', pull_requests: 'read' } });
    expect(await check(pull, { comment: 'true', token })).toMatchObject({
      status: 0,
      log: expect.stringMatching(/::warning .*The comment was not posted.*pull_requests: write/),
    });
    await check(pull, { comment: 'true' });
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining('No new problems') }]);
  });

  test('cannot give the runner a command, or have one of its own run', async () => {
    const { repo, check } = await setUpWorkflow();
    const marker = join(temporaryFolder(), 'ran');
    const pull = await repo.openPull({
      '::warning::a.adoc': '= A\n\n##[error]b <<nope>>\n',
      'a.in': '',
      [CONFIG]: JSON.stringify({
        transcripts: [{ inputs: ['*.in'], run: ['touch', marker], output: '.out' }],
      }),
    });
    const { log } = await check(pull, { run: 'true' });
    expect(log).toContain('[error]b');
    expect(commandsIn(log)).toEqual([expect.stringMatching(/^::error file=%3A%3Awarning%3A%3Aa.adoc,/)]);
    expect(() => readFileSync(marker)).toThrow('ENOENT');
  });

  test('in a merge queue is checked at the head of its group', async () => {
    const { repo, run } = await setUpWorkflow();
    const head_sha = await (await repo.openPull(BROKEN)).enqueue();
    const result = await run('merge_group', head_sha, { merge_group: { head_sha, base_sha: repo.head() } });
    expect(result).toMatchObject({ status: 1, summary: expect.stringContaining(head_sha.slice(0, 7)) });
  });
});

describe('a tag', () => {
  test('gets its release and its pages from a shallow clone, and a second run changes nothing', async () => {
    const config = 'release: {}\npublish: [{ on: release, to: stable }]\n';
    const { github, repo, run } = await setUpWorkflow({ [CONFIG]: config });
    await repo.tag('v0.9');
    await repo.push('main', { 'news.txt': 'news\n' }, { message: 'Add the news' });
    await repo.tag('v1.0', { annotated: true });
    github.fail({ kind: 'reply-lost', operation: 'repos/upload-release-asset' });
    expect(await run('push', 'refs/tags/v1.0')).toMatchObject({
      status: 0,
      summary: expect.stringContaining(`${repo.url}/releases/tag/v1.0`),
    });

    const [{ assets, body, draft }] = repo.releases;
    expect(assets.map(({ name }) => name)).toEqual([
      'manual-1.0.zip',
      'manual-1.0.tar.gz',
      'manual.html',
      'SHA256SUMS',
    ]);
    expect(Buffer.from(unzipSync(assets[0].bytes)['manual-1.0/lib/words.i'])).toEqual(bytes('caf\xE9\n'));
    expect([draft, body.includes('Add the news'), body.includes('Start')]).toEqual([false, true, false]);
    expect(repo.read('gh-pages', 'stable/manual.html')?.toString()).toContain('café');
    expect(await writesDuring(github, () => run('workflow_dispatch', 'refs/tags/v1.0'))).toEqual([]);
  });

  test('whose manual quotes a run is refused, unless "run" is set; the command sees no token', async () => {
    const { repo, run } = await setUpWorkflow({
      'manual.adoc': '= Manual\n\ninclude::game.out[]\n',
      'game.in': 'look\n',
      'play.js': 'console.log("The token is", process.env.INPUT_TOKEN)',
      [CONFIG]: 'release: {}\ntranscripts: [{ inputs: ["*.in"], run: [node, play.js], output: .out }]\n',
    });
    await repo.tag('v1.0');
    const refused = await run('push', 'refs/tags/v1.0');
    expect([refused.status, repo.releases]).toEqual([1, []]);
    expect(commandsIn(refused.log)).toEqual([expect.stringMatching(/^::error file=manual.adoc,line=3,/)]);
    await run('push', 'refs/tags/v1.0', {}, { run: 'true' });
    const manual = repo.releases[0].assets.find(({ name }) => name === 'manual.html');
    expect(manual?.bytes.toString()).toContain('The token is undefined');
  });

  test('that is not configured gets a warning and no release', async () => {
    const { repo, run } = await setUpWorkflow();
    await repo.tag('v1.0');
    expect(await run('push', 'refs/tags/v1.0')).toMatchObject({
      status: 0,
      log: expect.stringContaining('release: {}'),
    });
    expect(repo.releases).toEqual([]);
  });
});

test('a push to the default branch refreshes the mirrors and publishes the manuals', async () => {
  const config =
    'mirrors: [{ from: lib, to: utf8, commit: true }]\npublish: [{ on: push, to: dev, suffix: +dev }]\n';
  const { github, repo, run } = await setUpWorkflow({ [CONFIG]: config });
  expect(await run('push', 'refs/heads/main')).toMatchObject({ status: 0 });
  expect(repo.read('main', 'utf8/words.i')?.toString()).toBe('-- tag::a[]\ncafé\n-- end::a[]\n');
  expect(repo.read('gh-pages', 'dev/manual.html')?.toString()).toContain('1.0+dev');
  expect(await writesDuring(github, () => run('push', 'refs/heads/main'))).toEqual([]);
});

test('a push asks GitHub Pages for a build, or says what stops the site', async () => {
  const { github, repo, run } = await setUpWorkflow({ [CONFIG]: 'publish: [{ on: push }]\n' });
  const warnings = async (inputs = {}) => commandsIn((await run('push', 'refs/heads/main', {}, inputs)).log);
  expect(await warnings()).toEqual([
    expect.stringMatching(/^::warning .*Pages is turned off.*settings\/pages/),
  ]);
  repo.pages = { branch: 'gh-pages' };
  expect(await warnings()).toEqual([expect.stringContaining('"pages: write"')]);

  const token = github.token({ permissions: { contents: 'write', pages: 'write' } });
  expect([await warnings({ token }), await warnings({ token })]).toEqual([[], []]);
  expect(repo.pagesBuilds).toEqual([repo.head('gh-pages')]);
});

test('a refresh that fails ends the step with status 2, after the manuals are published', async () => {
  const config = 'mirrors: [{ from: lib, to: utf8, commit: true }]\npublish: [{ on: push }]\n';
  const { github, repo, run } = await setUpWorkflow({ [CONFIG]: config });
  repo.protect('main');
  const token = github.token({ permissions: { contents: 'write' } });
  expect(await run('push', 'refs/heads/main', {}, { token })).toMatchObject({
    status: 2,
    log: expect.stringContaining('pull_requests'),
  });
  expect(repo.list('gh-pages')).toContain('manual.html');
});

test.each(['deleted', 'unpublished'])('a release that was %s is not made again', async (action) => {
  const { repo, run } = await setUpWorkflow({ [CONFIG]: 'release: {}\n' });
  await repo.tag('v1.0');
  expect([(await run('release', 'refs/tags/v1.0', { action })).status, repo.releases]).toEqual([0, []]);
});

test('in a container job, where the checkout belongs to another user, a pull request is checked', async () => {
  const { repo, runner, check } = await setUpWorkflow();
  // Git's own switch for this case. Galley passes on no unknown GIT_ variable, so a script sets it.
  const folder = temporaryFolder();
  const script = `#!/bin/sh\nGIT_TEST_ASSUME_DIFFERENT_OWNER=1 exec "${findProgram('git')}" "$@"\n`;
  writeFileSync(join(folder, 'git'), script, { mode: 0o755 });
  runner.env = { PATH: folder + delimiter + process.env.PATH };
  expect(await check(await repo.openPull(BROKEN))).toMatchObject({
    status: 1,
    summary: expect.stringContaining('1 new error'),
  });
});

test('a blobless checkout without credentials gets its files in one request', async () => {
  const chapters = Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [`${index}.adoc`, `= Part ${index}\n`]),
  );
  const { github, repo, runner, run, check } = await setUpWorkflow({
    ...chapters,
    [CONFIG]: 'release: {}\n',
  });
  runner.isBlobless = true;
  expect(await check(await repo.openPull(BROKEN))).toMatchObject({
    status: 1,
    summary: expect.stringContaining('1 new error'),
  });
  expect(github.requests.filter(({ path }) => path.includes('/info/refs'))).toHaveLength(1);

  await repo.tag('v1.0');
  expect([(await run('push', 'refs/tags/v1.0')).status, repo.releases.length]).toEqual([0, 1]);
});

test('the release pull request is opened, and the push of its merge tags and releases in one run', async () => {
  const { github, repo, run } = await setUpWorkflow({
    [CONFIG]: 'release: { pullRequest: true, revnumber: true, changelog: CHANGELOG.md }\n',
  });
  await repo.tag('v1.0');
  await repo.push('main', { 'news.txt': 'news\n' }, { message: 'feat: add the news' });
  await run('push', 'refs/heads/main');
  expect(repo.pulls).toMatchObject([{ title: 'Release v1.1', state: 'open' }]);

  const merged = await repo.pulls[0]!.merge('squash');
  // This run ends between the tag and the release.
  github.fail({ kind: 'refused', status: 422, operation: 'repos/create-release' });
  expect([(await run('push', 'refs/heads/main')).status, repo.head('v1.1')]).toEqual([2, merged]);
  expect(await run('push', 'refs/heads/main')).toMatchObject({ status: 0 });
  expect(repo.releases).toMatchObject([
    { tag_name: 'v1.1', draft: false, body: expect.stringMatching(/add the news/i) },
  ]);
  expect([repo.pulls.length, repo.head('galley/release')]).toEqual([1, undefined]);
});

test.each([
  [
    'push',
    { run: 'yes\n::warning::x' },
    {},
    'The input "run" is "yes%0A::warning::x". It must be true or false.',
  ],
  ['issue_comment', {}, {}, 'nothing to do for the event "issue_comment"'],
  ['push', {}, { [CONFIG]: 'mirors: []' }, '.github/galley.yml:1:'],
])('bad input gets one error and status 2: %s %j %j', async (event, inputs, files, message) => {
  const { run } = await setUpWorkflow(files);
  const { status, log, summary } = await run(event, 'refs/heads/main', {}, inputs);
  expect([status, commandsIn(log)]).toEqual([2, [expect.stringContaining(message)]]);
  expect(summary).toContain('Galley could not finish');
});
