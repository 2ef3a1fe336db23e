import { execFile, execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startStandIn } from '../github/stand-in/index.js';
import {
  bytes,
  CONFIG,
  createRepository,
  GALLEY,
  TestRepository,
  temporaryFolder,
} from '../support/repository.js';

const FILES = {
  [CONFIG]: 'release: { name: "lamp-{version}" }\npublish: [{ on: release, to: stable }]\n',
  'guide.adoc': '= Guide\n\nOf {docdatetime}.\n\n----\ninclude::lamp.i[tag=a]\n----\n',
  'lamp.i': bytes('-- tag::a[]\ncaf\xE9\n-- end::a[]\n'),
};
const ASSETS = ['lamp-1.0.zip', 'lamp-1.0.tar.gz', 'guide.html', 'SHA256SUMS'];

function tagged(files = {}) {
  const repo = createRepository({ ...FILES, ...files });
  repo.git('tag', '-a', '-m', 'First', 'v1.0');
  return repo;
}

function cloneOf(source: string, ...options: string[]) {
  const clone = new TestRepository(temporaryFolder());
  clone.git('clone', '-q', ...options, source, '.');
  return clone;
}

test('two clones give the same SHA-256 under other time zones, umasks and git settings', () => {
  // In Berlin, the clocks skipped this time of day.
  vi.stubEnv('GIT_COMMITTER_DATE', '2024-03-31T02:30:01Z');
  const repo = tagged();
  vi.unstubAllEnvs();
  const clone = cloneOf(repo.root, '-c', 'core.autocrlf=true', '-c', 'tar.umask=077').write({
    'lamp.i': 'edited',
  });
  const build = ({ root }: TestRepository, TZ: string, umask: string) =>
    execFileSync(
      'sh',
      ['-c', `umask ${umask}; exec "$@" release v1.0 --out out`, '-', process.execPath, GALLEY],
      {
        cwd: root,
        env: { ...process.env, TZ },
        stdio: 'pipe',
      },
    ).toString();

  expect(build(repo, 'Pacific/Auckland', '002')).toBe(ASSETS.map((name) => `out/${name}\n`).join(''));
  build(clone, 'Europe/Berlin', '077');
  expect(clone.text('out/SHA256SUMS')).toBe(repo.text('out/SHA256SUMS'));
});

test('a refused release says why, writes nothing and exits with 1', () => {
  const repo = tagged({ 'guide.adoc': '= Guide\n\ninclude::gone.i[]\n' });
  expect(repo.galley('release', 'v1.0', '--out', 'out')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/guide\.adoc:3.*include-missing/s),
    stderr: expect.stringContaining('refused'),
  });
  expect(repo.has('out')).toBe(false);
});

test.for([
  [['v1.O', '--out', 'out'], 'Did you mean "v1.0"?'],
  [['v1.0', '--out', '.'], 'SHA256SUMS: it is tracked by git'],
  [['v1.0', '--out', '.git/out'], 'points into the git directory'],
  [['v1.0', '--out', 'out', '--publish'], 'Set GITHUB_TOKEN'],
] as const)('release %s exits with 2, and writes nothing', ([args, message]) => {
  const repo = tagged({ SHA256SUMS: 'mine' });
  const result = repo.run(['release', ...args], {
    env: { GH_TOKEN: '', GITHUB_API_URL: 'http://127.0.0.1:9' },
  });
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('--run fills what git ignores, and the notes do not take that for a change', () => {
  const repo = tagged({
    [CONFIG]: 'transcripts: [{ inputs: "*.in", run: [cat] }]\n',
    '.gitignore': '*.out\n',
    'walk.in': 'go north\n',
    'guide.adoc': '= Guide\n\n== Walk\n\ninclude::walk.out[]\n',
  });
  repo.git('tag', 'v1.1', repo.commit({}, 'Tidy up'));
  expect(repo.galley('release', 'v1.1', '--out', 'out').status).toBe(1);
  const { status, stdout } = repo.galley('release', 'v1.1', '--out', 'out', '--run', '--notes');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^## Commits since `v1.0`\n\n- Tidy up/)]);
  expect(repo.text('out/guide.html')).toContain('go north');
  expect(repo.has('walk.out')).toBe(false);
});

test('--publish makes the release and the pages once, and refuses a shallow clone', async () => {
  const github = await startStandIn();
  onTestFinished(() => github.close());
  const remote = await github.createRepository('acme/lamp', FILES);
  await remote.tag('v1.0');
  const env = {
    ...process.env,
    GITHUB_TOKEN: github.token(),
    GITHUB_API_URL: github.apiUrl,
    GITHUB_REPOSITORY: 'acme/lamp',
  };
  const publish = ({ root }: TestRepository) =>
    promisify(execFile)(process.execPath, [GALLEY, 'release', 'v1.0', '--out', 'out', '--publish'], {
      cwd: root,
      env,
    });

  await expect(publish(cloneOf(`file://${remote.gitDir}`, '--depth=1'))).rejects.toThrow(
    'git fetch --unshallow',
  );
  const clone = cloneOf(remote.gitDir);
  expect((await publish(clone)).stdout).toContain('Published the manuals to gh-pages.');
  const pages = remote.head('gh-pages');
  expect((await publish(clone)).stdout).toContain('Already published');

  expect(remote.releases).toMatchObject([{ tag_name: 'v1.0', draft: false }]);
  expect(Object.fromEntries(remote.releases[0]!.assets.map(({ name, bytes }) => [name, bytes]))).toEqual(
    Object.fromEntries(readdirSync(clone.path('out')).map((name) => [name, clone.read(`out/${name}`)])),
  );
  expect(remote.read('gh-pages', 'stable/guide.html')?.toString()).toContain('café');
  expect([remote.head('gh-pages'), github.violations]).toEqual([pages, []]);
});
