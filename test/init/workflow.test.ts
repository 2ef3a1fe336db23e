import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { openRepository } from '../../src/git/repository.js';
import { planWorkflow, WORKFLOW_PATH } from '../../src/init/workflow.js';
import { schemaComment } from '../../src/init/workflow-source.js';
import { projectOf } from '../support/engine.js';
import { needProgram } from '../support/programs.js';
import { CONFIG, createRepository, type TestRepository, temporaryFolder } from '../support/repository.js';

const ACTION = 'acme/galley@v1';

const CONFIGS = {
  'nothing to write': ['', undefined],
  'a committed mirror': [
    'mirrors: [{ from: lib, to: utf8, commit: true }]',
    { contents: 'write', 'pull-requests': 'write' },
  ],
  'committed transcripts': [
    'transcripts: [{ inputs: "*.in", run: [cat], commit: true }]',
    { contents: 'write', 'pull-requests': 'write' },
  ],
  releases: ['release: {}', { contents: 'write' }],
  'a release pull request': [
    'release: { pullRequest: true }',
    { contents: 'write', 'pull-requests': 'write' },
  ],
  'published manuals': ['publish: [{ on: push }]', { contents: 'write', pages: 'write' }],
} as const;

async function plan(repository: TestRepository, action = ACTION) {
  return planWorkflow(await openRepository(repository.root), await projectOf(repository), action);
}

async function workflowOf(repository: TestRepository) {
  (await plan(repository)).write();
  return parse(repository.text(WORKFLOW_PATH));
}

test.for(Object.entries(CONFIGS))(
  'with %s, each job may do only what it needs',
  async ([, [config, wanted]]) => {
    const { permissions, jobs } = await workflowOf(createRepository({ [CONFIG]: config }));
    expect([permissions, jobs.check.permissions]).toEqual([{}, { contents: 'read' }]);
    expect(jobs.publish?.permissions).toEqual(wanted);
    expect(jobs.check.steps.at(-1)).toEqual({ uses: ACTION });
  },
);

test('actionlint accepts every kind of workflow', async (context) => {
  const actionlint = needProgram(context, 'actionlint');
  const more = 'submodules: true\nrelease: { tags: ["!v0.*", "v[0-9]*", "lib@*"] }';
  for (const config of [...Object.values(CONFIGS).map(([config]) => config), more]) {
    const repository = createRepository({ [CONFIG]: config });
    repository.git('branch', '-m', 'c++/"it\'s"');
    await workflowOf(repository);
    const { status, stdout } = spawnSync(actionlint, { cwd: repository.root, encoding: 'utf8' });
    expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  }
});

test.for([
  ['{}', ['v*']],
  ['{ tags: ["!v0.*", "v[0-9]*"] }', ['v[0-9]*', '!v0.*']],
  ['{ tags: "{v,release-}*" }', ['**']],
  ['{ tags: ["v?.*", "!v1.+(a)"] }', ['**']],
] as const)('under release: %s, every released tag starts the workflow', async ([release, tags]) => {
  expect((await workflowOf(createRepository({ [CONFIG]: `release: ${release}` }))).on.push.tags).toEqual(
    tags,
  );
});

test("pushes are taken from the remote's default branch, and not from the current one", async () => {
  const repository = createRepository({ 'a.txt': '' });
  repository.git('checkout', '-qb', 'topic');
  expect((await workflowOf(repository)).on.push).toEqual({ branches: ['main'] });
  repository.write({ [WORKFLOW_PATH]: null }).git('update-ref', 'refs/remotes/origin/trunk', 'HEAD');
  repository.git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/trunk');
  expect((await workflowOf(repository)).on.push).toEqual({ branches: ['trunk'] });
});

test('submodules and LFS files are checked out where they are used', async () => {
  const files = { [CONFIG]: 'submodules: true', '.gitattributes': '*.png filter=lfs\n', 'a.png': 'x' };
  const { jobs } = await workflowOf(createRepository(files));
  expect(jobs.check.steps[0].with).toEqual({
    'persist-credentials': false,
    submodules: 'recursive',
    lfs: true,
  });
});

test('it names the settings that only the owner can change', async () => {
  const config = 'publish: [{ on: push, branch: site }]\nmirrors: [{ from: a, to: b, commit: true }]';
  const { todo } = await plan(createRepository({ [CONFIG]: config }));
  expect(todo).toEqual([
    expect.stringContaining('pull requests'),
    expect.stringMatching(/site under.*Pages/),
  ]);
});

test('it never replaces a workflow, writes through a link, or takes YAML for an action', async () => {
  const repository = createRepository({ 'a.txt': '' });
  await workflowOf(repository);
  expect((await plan(repository)).write()).toContain('up to date');
  await expect(plan(repository.write({ [WORKFLOW_PATH]: 'mine' }))).rejects.toThrow('already exists');
  expect(repository.text(WORKFLOW_PATH)).toBe('mine');

  const linked = createRepository({ 'a.txt': '' });
  await expect(plan(linked, 'a/b@c\n      - run: x')).rejects.toThrow('does not name an action');
  symlinkSync(temporaryFolder(), linked.path('.github'));
  await expect(plan(linked)).rejects.toThrow(/link/);
});

describe("the schema's address names no path of this machine", () => {
  const source = { host: 'github.com', repository: 'acme/galley', commit: 'abc' };

  test('with Galley as a dependency, it is relative', () => {
    const repository = createRepository().write({
      'node_modules/galley-bot/config/galley.schema.json': '{}',
    });
    expect(schemaComment(repository.root, repository.path(CONFIG), source)).toEqual([
      '# yaml-language-server: $schema=../node_modules/galley-bot/config/galley.schema.json',
    ]);
  });

  test('otherwise it is on github.com, or left out', () => {
    const { root, path } = createRepository();
    expect(schemaComment(root, path(CONFIG), source)).toEqual([
      '# yaml-language-server: $schema=https://raw.githubusercontent.com/acme/galley/abc/config/galley.schema.json',
    ]);
    expect(schemaComment(root, path(CONFIG), { ...source, host: 'github.example.com' })).toEqual([]);
  });
});
