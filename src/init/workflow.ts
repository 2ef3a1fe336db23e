import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Config } from '../config/schema.js';
import { GalleyError } from '../core/errors.js';
import { findCommit, gitValue, type Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import { whyBlocked } from '../git/write.js';
import { readGalleySource } from './workflow-source.js';

export const WORKFLOW_PATH = '.github/workflows/galley.yml';

const UNKNOWN_ACTION = 'OWNER/galley@COMMIT';

export interface WorkflowOptions {
  /** What follows `uses:`, as in `OWNER/galley@COMMIT`. */
  readonly action: string;
  readonly defaultBranch: string;
  readonly usesLfs: boolean;
}

export interface WorkflowPlan {
  /** Writes the workflow, unless the same one is there already, and returns the line that says so. */
  write(): string;
  /** What the user still has to do, in sentences. */
  readonly todo: readonly string[];
}

/**
 * Plans the Action's workflow for a project. `action` is the value of `--workflow`, if it has one.
 * Every reason to refuse is thrown here, before anything has been written.
 */
export async function planWorkflow(
  repository: Repository,
  { snapshot, config }: { readonly snapshot: Snapshot; readonly config: Config },
  action: string = defaultAction(),
): Promise<WorkflowPlan> {
  const { root } = repository;
  if (!root) throw new GalleyError('This repository has no work tree to write the workflow in.');
  if (!/^(?:[\w.-]+\/[\w./-]+@\w[\w./+-]*|\.\/[\w./-]*)$/.test(action))
    throw new GalleyError(`"${action}" does not name an action. Write it as ${UNKNOWN_ACTION}.`);
  const usesLfs = [...snapshot.entries.keys()].some((path) => snapshot.attributes(path).filter === 'lfs');
  const text = renderWorkflow(config, {
    action,
    defaultBranch: await findDefaultBranch(repository),
    usesLfs,
  });

  const file = join(root, WORKFLOW_PATH);
  const obstacle = whyBlocked(root, WORKFLOW_PATH);
  if (obstacle) throw new GalleyError(`Cannot write ${WORKFLOW_PATH}: it ${obstacle}. Nothing was written.`);
  const existing = lstatSync(file, { throwIfNoEntry: false });
  const isSame = existing?.isFile() && readFileSync(file, 'utf8').replaceAll('\r\n', '\n') === text;
  if (existing && !isSame)
    throw new GalleyError(
      `${WORKFLOW_PATH} already exists, and was left as it is. Edit it, or delete it and run "galley init --workflow" again.`,
    );

  return {
    write() {
      if (isSame) return `${WORKFLOW_PATH} is up to date.`;
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text, { flag: 'wx' });
      return `Wrote ${WORKFLOW_PATH}.`;
    },
    todo: listManualSteps(config, action),
  };
}

function defaultAction(): string {
  const source = readGalleySource();
  return source ? `${source.repository}@${source.commit}` : UNKNOWN_ACTION;
}

async function findDefaultBranch(repository: Repository): Promise<string> {
  const target = (ref: string): Promise<string | undefined> =>
    gitValue(repository, ['symbolic-ref', '-q', ref]);
  const remote = await target('refs/remotes/origin/HEAD');
  if (remote) return remote.replace('refs/remotes/origin/', '');
  for (const prefix of ['refs/remotes/origin/', 'refs/heads/']) {
    for (const name of ['main', 'master']) if (await findCommit(repository, prefix + name)) return name;
  }
  return (await target('HEAD'))?.replace('refs/heads/', '') ?? 'main';
}

/** The workflow is written as text, because its comments tell the reader what each permission is for. */
export function renderWorkflow(config: Config, options: WorkflowOptions): string {
  const permissions = writePermissions(config);
  const writes = permissions.length > 0;
  const lines = [
    'name: Galley',
    '',
    'on:',
    '  pull_request:',
    '  merge_group:',
    '  push:',
    `    branches: ${quotedList([options.defaultBranch.replace(/[+!]/g, '\\$&')])}`,
    ...(config.release ? [`    tags: ${quotedList(tagFilters(config.release.tags))}`] : []),
    ...(writes ? ['  workflow_dispatch:'] : []),
    '',
    'permissions: {}',
    '',
    'concurrency:',
    `  group: galley-${expression('github.ref')}`,
    `  cancel-in-progress: ${expression("github.event_name == 'pull_request'")}`,
    '',
    'jobs:',
    '  check:',
    ...(writes
      ? ["    if: github.event_name == 'pull_request' || github.event_name == 'merge_group'"]
      : [
          '    # A push checks nothing. It saves the build of Galley in the cache that all pull requests can read.',
        ]),
    ...jobBody(config, options, ['contents: read']),
  ];
  if (writes) {
    lines.push(
      '',
      '  publish:',
      "    if: github.event_name == 'push' || github.event_name == 'workflow_dispatch'",
      ...jobBody(config, options, permissions),
    );
    if (config.transcripts.length > 0)
      lines.push(
        '        # To run the configured commands before each build, install their programs in an earlier step, and add:',
        '        # with: { run: true }',
      );
  }
  return `${lines.join('\n')}\n`;
}

function jobBody(
  config: Config,
  { action, usesLfs }: WorkflowOptions,
  permissions: readonly string[],
): string[] {
  return [
    '    runs-on: ubuntu-latest',
    '    permissions:',
    ...permissions.map((line) => `      ${line}`),
    '    steps:',
    '      - uses: actions/checkout@v4',
    '        with:',
    '          persist-credentials: false',
    ...(config.submodules ? ['          submodules: recursive'] : []),
    ...(usesLfs ? ['          lfs: true'] : []),
    `      - uses: ${action}`,
  ];
}

/** None if the configuration gives Galley nothing to write. */
function writePermissions(config: Config): string[] {
  const publishes = config.publish.length > 0;
  const contents = [
    commitsOutputs(config) && 'commit the generated files',
    config.release && 'make releases',
    publishes && 'push the published manuals',
  ].filter(Boolean);
  const pulls = pullRequestKinds(config);
  return [
    ...(contents.length > 0 ? [`contents: write # to ${contents.join(', and to ')}`] : []),
    ...(pulls.length > 0 ? [`pull-requests: write # for ${pulls.join(', and ')}`] : []),
    ...(publishes
      ? ["pages: write # to ask GitHub Pages to deploy, which a push with the workflow's token does not do"]
      : []),
  ];
}

function commitsOutputs({ mirrors, stripped, manuals = [], transcripts }: Config): boolean {
  return [...mirrors, ...stripped, ...manuals, ...transcripts].some(({ commit }) => commit);
}

function pullRequestKinds(config: Config): string[] {
  return [
    ...(config.release?.pullRequest ? ['the release pull request'] : []),
    ...(commitsOutputs(config)
      ? ['the pull request with the generated files, if the branch is protected']
      : []),
  ];
}

/**
 * GitHub's filters agree with Galley's globs only on `*` and plain text. Any other glob lets every tag through,
 * and the Action then applies the glob itself.
 */
function tagFilters(globs: readonly string[]): string[] {
  const isNegated = (glob: string): boolean => /^!(?!\()/.test(glob);
  const isPlain = (glob: string): boolean => /^(?:[\w./@-]|\*(?!\*)|\[0-9\])+$/.test(glob);
  const wanted = globs.filter((glob) => !isNegated(glob));
  // On GitHub the last filter that matches decides, so the exclusions come last.
  const excluded = globs.filter((glob) => isNegated(glob) && isPlain(glob.slice(1)));
  return [...(wanted.length > 0 && wanted.every(isPlain) ? wanted : ['**']), ...excluded];
}

function listManualSteps(config: Config, action: string): string[] {
  const steps: string[] = [];
  if (action === UNKNOWN_ACTION)
    steps.push(
      `In ${WORKFLOW_PATH}, replace ${UNKNOWN_ACTION} with the repository on GitHub that holds Galley, and one of its commits.`,
    );
  if (pullRequestKinds(config).length > 0)
    steps.push('Under Settings > Actions > General, allow GitHub Actions to create pull requests.');
  const [stream] = config.publish;
  if (stream)
    steps.push(
      `After the first manuals are published, choose "Deploy from a branch" and ${stream.branch} under Settings > Pages.`,
    );
  return steps;
}

function quotedList(items: readonly string[]): string {
  return `[${items.map((item) => JSON.stringify(item)).join(', ')}]`;
}

function expression(code: string): string {
  return `\${{ ${code} }}`;
}
