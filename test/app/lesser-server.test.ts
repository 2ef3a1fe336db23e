import { describe, expect, test } from 'vitest';
import { ownApp } from './support/fixture.js';
import { expectWholeRelease } from './support/releases.js';
import { BROKEN, CONFIG, FIXABLE, library, MIRRORS } from './support/sample.js';

const OPTIONAL_OPERATIONS = [
  'apps/list-installations',
  'apps/list-webhook-deliveries',
  'checks/list-annotations',
  'checks/list-for-ref',
  'git/create-tree',
  'git/delete-ref',
  'repos/get',
  'repos/get-branch',
  'repos/get-latest-release',
  'repos/get-release-asset',
];

const OPTIONAL_FIELDS = [
  ...['app', 'archived', 'author', 'digest', 'html_url', 'immutable', 'label', 'output', 'owner'],
  ...['performed_via_github_app', 'repo', 'size', 'state', 'uploader', 'user'],
];

describe.each([
  ['answers 404 to every optional request', 404],
  ['answers 501 to every optional request', 501],
  ['leaves out every optional field', undefined],
])('on a server that %s', (_, status) => {
  test('checks, fixes, refreshes and releases end in one right result', async () => {
    const { github, app, repo } = await ownApp();
    if (status) {
      for (const operation of OPTIONAL_OPERATIONS)
        github.fail({ kind: 'refused', operation, status, times: Number.POSITIVE_INFINITY });
    } else {
      github.omittedFields = OPTIONAL_FIELDS;
    }
    await app.start();
    const settled = async <T>(action: Promise<T>) => {
      const result = await action;
      await app.idle();
      return result;
    };

    github.fail({ kind: 'reply-lost', operation: 'issues/create-comment' });
    const pull = await settled(repo.openPull({ ...BROKEN, ...FIXABLE }));
    await settled(pull.emit('opened'));
    expect(repo.checkRuns).toMatchObject([{ conclusion: 'failure', annotations: [{}, {}] }]);
    await settled(repo.press(repo.checkRuns[0]!, 'apply-fixes'));
    expect(repo.read(pull.headSha, 'lib/menu.i')).toEqual(library('café crème'));
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining('1 new error') }]);
    expect(pull.comments[0]!.body).not.toContain('undefined');

    const fork = await settled(repo.openPull(BROKEN, { fork: true }));
    await settled(repo.rerunSuite(fork.headSha));
    expect(repo.checkRuns.filter((run) => run.head_sha === fork.headSha)).toMatchObject([
      { conclusion: 'failure' },
      { conclusion: 'failure' },
    ]);

    await settled(repo.push('main', { [CONFIG]: `${MIRRORS}release: {}\n` }));
    expect(repo.list('main')).toContain('utf8/menu.i');
    repo.protect('main');
    await settled(repo.push('main', { 'lib/menu.i': library('thé') }));
    await settled(repo.push('main', { 'lib/menu.i': library('cidre') }));
    expect(repo.pulls).toHaveLength(3);

    github.fail({ kind: 'reply-lost', operation: 'repos/upload-release-asset', skip: 1 });
    await settled(repo.tag('v1.0.0'));
    const uploads = expectWholeRelease(repo, 'v1.0.0').assets.map(({ id }) => id);
    await settled(repo.rerun(repo.checkRuns.at(-1)!));
    expect(expectWholeRelease(repo, 'v1.0.0').assets.map(({ id }) => id)).toEqual(uploads);
    expect(repo.checkRuns.at(-1)).toMatchObject({ conclusion: 'success' });
    expect(await app.metric('galley_job_attempts_total{kind="catch-up",outcome="retried"}')).toBe(0);
  });
});
