import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GalleyError, messageOf } from '../core/errors.js';
import { findRepository, type Repository } from '../git/repository.js';
import type { PullData } from '../github/pulls.js';
import type { Described } from '../github/remote.js';
import type { CommonOptions } from '../project/workspace.js';

/** The parts of GitHub's event that the Action reads. */
interface Event {
  readonly repository?: {
    readonly clone_url?: string;
    readonly html_url?: string;
    readonly default_branch?: string;
  };
  readonly pull_request?: PullData;
  readonly merge_group?: { readonly head_sha: string; readonly base_sha: string };
  readonly deleted?: boolean;
  readonly action?: string;
  readonly release?: { readonly draft?: boolean };
}

/** The repository on GitHub. */
interface Origin extends Described {
  readonly cloneUrl: string;
  readonly htmlUrl: string;
}

/** What the runner and the Action's inputs say. */
export interface Workflow {
  readonly eventName: string;
  readonly event: Event;
  readonly origin: Origin;
  readonly ref: string;
  readonly sha: string;
  readonly repository: Repository;
  readonly engine: CommonOptions;
  readonly token: string;
  readonly comment: boolean;
  readonly run: boolean;
}

export async function readWorkflow(engine: CommonOptions): Promise<Workflow> {
  const { GITHUB_EVENT_NAME, GITHUB_EVENT_PATH, GITHUB_REF = '', GITHUB_SHA = '', INPUT_TOKEN } = process.env;
  if (!GITHUB_EVENT_NAME || !GITHUB_EVENT_PATH)
    throw new GalleyError('This command runs only in GitHub Actions. Elsewhere, use "galley check".');
  const token = (INPUT_TOKEN || process.env.GITHUB_TOKEN)?.trim();
  if (!token)
    throw new GalleyError('The input "token" is empty. Leave it out, or give it a secret that exists.');
  // The commands that `run` starts have no use for it.
  delete process.env.INPUT_TOKEN;

  const repository = await findCheckout(process.cwd());
  if (!repository)
    throw new GalleyError(
      'There is no clone here. Put actions/checkout before this step, and give both the same "path".',
    );
  const event = readEvent(GITHUB_EVENT_PATH);
  return {
    eventName: GITHUB_EVENT_NAME,
    event,
    origin: originOf(event),
    ref: GITHUB_REF,
    sha: GITHUB_SHA,
    repository,
    engine,
    token,
    comment: readSwitch('comment'),
    run: readSwitch('run'),
  };
}

/** In a container job the checkout belongs to another user, and git opens it only if it is named. */
function findCheckout(folder: string): Promise<Repository | undefined> {
  const gitDir = join(folder, '.git');
  return findRepository(folder, existsSync(gitDir) ? { GIT_DIR: gitDir, GIT_WORK_TREE: folder } : {});
}

function originOf({ repository }: Event): Origin {
  const { GITHUB_SERVER_URL, GITHUB_REPOSITORY } = process.env;
  const htmlUrl = repository?.html_url ?? `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}`;
  return {
    htmlUrl,
    cloneUrl: repository?.clone_url ?? `${htmlUrl}.git`,
    defaultBranch: repository?.default_branch,
  };
}

function readSwitch(name: string): boolean {
  const value = process.env[`INPUT_${name.toUpperCase()}`]?.trim() || 'false';
  if (!/^(?:true|false)$/i.test(value))
    throw new GalleyError(`The input "${name}" is "${value}". It must be true or false.`);
  return value.toLowerCase() === 'true';
}

function readEvent(path: string): Event {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Event;
  } catch (error) {
    throw new GalleyError(`Cannot read the event in ${path}: ${messageOf(error)}`);
  }
}
