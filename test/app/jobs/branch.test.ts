import { expect, test } from 'vitest';
import { hold, sharedApp } from '../support/fixture.js';
import { CONFIG, library, MANUAL, MIRRORS, manual } from '../support/sample.js';

const shared = sharedApp();
const { repository, after } = shared;
const mirrorOf = (text: string) => Buffer.from(library(text).toString('latin1'));
const PUBLISH = 'publish: [{ on: push, to: alpha, suffix: +dev }]\n';

test('a push gets one commit that refreshes what is stale, and that commit sets off no other', async () => {
  const repo = await repository({ [CONFIG]: `${MIRRORS}manuals: [{ source: ${MANUAL}, commit: true }]\n` });
  const pushed = await after(repo.push('main', { 'lib/menu.i': library('thé') }));
  expect(repo.head('main^')).toBe(pushed);
  expect(repo.git('diff', '--name-only', 'main^', 'main')).toBe('docs/guide.html\nutf8/menu.i');
  expect(repo.read('main', 'utf8/menu.i')).toEqual(mirrorOf('thé'));

  const unrelated = await after(repo.push('main', { 'notes.txt': 'Hello\n' }));
  expect([repo.head(), repo.checkRuns]).toEqual([unrelated, []]);
});

test('a push to another branch is left alone', async () => {
  const repo = await repository({ [CONFIG]: MIRRORS });
  const [main, side] = [repo.head(), await after(repo.push('side', { 'lib/menu.i': library('thé') }))];
  expect([repo.head(), repo.head('side')]).toEqual([main, side]);
});

test('a push that comes during the refresh is kept, and refreshed in turn', async () => {
  const repo = await repository({ [CONFIG]: MIRRORS });
  const held = hold(shared.github, 'git/push');
  await repo.push('main', { 'lib/menu.i': library('thé') });
  const release = await held;
  const later = await repo.push('main', { 'lib/menu.i': library('cidre doré') });
  release();
  await shared.app.idle();
  expect(repo.head('main^')).toBe(later);
  expect(repo.read('main', 'utf8/menu.i')).toEqual(mirrorOf('cidre doré'));
});

test('the page of a chapter that is gone leaves a committed chunked manual', async () => {
  const repo = await repository({
    [CONFIG]: `manuals: [{ source: ${MANUAL}, formats: [chunked], commit: true }]\n`,
  });
  await after(repo.push('main', { [MANUAL]: `${manual()}\n== Bar\n\nDrinks.\n` }));
  const hasPage = () => repo.list('main').some((path) => /chunked\/.*bar/i.test(path));
  expect(hasPage()).toBe(true);
  await after(repo.push('main', { [MANUAL]: manual() }));
  expect(hasPage()).toBe(false);
});

test('a protected branch gets one pull request, which is kept up to date', async () => {
  const repo = await repository({ [CONFIG]: MIRRORS });
  repo.protect('main');
  await after(repo.push('main', { 'lib/menu.i': library('thé') }));
  const head = await after(repo.push('main', { 'lib/menu.i': library('cidre doré') }));
  expect([repo.head(), repo.pulls.length]).toEqual([head, 1]);
  const [pull] = repo.pulls;
  expect(repo.read(pull!.headSha, 'utf8/menu.i')).toEqual(mirrorOf('cidre doré'));
  expect(repo.checkRun(pull!.headSha)?.conclusion).toBe('success');
  const merged = await after(pull!.merge());
  expect([repo.head(), repo.pulls.length]).toEqual([merged, 1]);
});

test('manuals are published once a push, and unchanged output makes no commit', async () => {
  const repo = await repository({ [CONFIG]: MIRRORS + PUBLISH });
  await after(repo.push('main', { 'lib/menu.i': library('thé') }));
  await after(repo.push('main', { 'notes.txt': 'Hello\n' }));
  expect(repo.git('rev-list', '--count', 'gh-pages')).toBe('1');
  expect(repo.read('gh-pages', 'alpha/guide.html')!.toString()).toMatch(/1\.0\.0\+dev.*thé/s);
});

test('an incomplete manual is not published, the check says why, and a re-run tries again', async () => {
  const repo = await repository({ [CONFIG]: PUBLISH });
  const broken = await after(repo.push('main', { 'lib/menu.i': null }));
  expect(repo.head('gh-pages')).toBeUndefined();
  expect(repo.checkRuns).toMatchObject([
    { head_sha: broken, conclusion: 'failure', annotations: [{ path: MANUAL }] },
  ]);

  shared.github.webhooks.muted = true;
  await repo.push('main', { 'lib/menu.i': library('thé') });
  shared.github.webhooks.muted = false;
  await after(repo.rerun(repo.checkRuns[0]!));
  expect(repo.checkRun(broken)?.conclusion).toBe('success');
  expect(repo.list('gh-pages')).toContain('alpha/guide.html');
});

test('a refresh that fails is reported under its own name, and the manuals are published all the same', async () => {
  const repo = await repository({ [CONFIG]: MIRRORS + PUBLISH });
  repo.pages = { branch: 'gh-pages' };
  for (const branch of ['main', 'galley/refresh']) repo.protect(branch);
  const pushed = await after(repo.push('main', { 'lib/menu.i': library('thé') }));
  expect(repo.read('gh-pages', 'alpha/guide.html')!.toString()).toContain('thé');
  expect(repo.checkRuns).toMatchObject([{ name: 'galley publish', head_sha: pushed, conclusion: 'failure' }]);
});

test('the first publication says how to turn GitHub Pages on', async () => {
  const repo = await repository({ [CONFIG]: PUBLISH });
  await after(repo.push('main', { 'lib/menu.i': library('thé') }));
  await after(repo.push('main', { 'lib/menu.i': library('cidre') }));
  const summary = expect.stringMatching(/Pages is turned off.*settings\/pages.*Deploy from a branch/);
  expect(repo.checkRuns).toMatchObject([{ conclusion: 'neutral', output: { summary } }]);
});

test('a committed manual that is kept in Git LFS keeps its pointer', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 5\n`;
  const repo = await repository({
    '.gitattributes': '*.html filter=lfs diff=lfs merge=lfs -text\n',
    'docs/guide.html': pointer,
    [CONFIG]: `${MIRRORS}manuals: [{ source: ${MANUAL}, commit: true }]\n`,
  });
  await after(repo.push('main', { 'lib/menu.i': library('thé') }));
  expect(repo.git('diff', '--name-only', 'main^', 'main')).toBe('utf8/menu.i');
  expect(repo.read('main', 'docs/guide.html')!.toString()).toBe(pointer);
  expect(shared.app.log).toContain('did not commit docs/guide.html, since it is kept in Git LFS');
});
