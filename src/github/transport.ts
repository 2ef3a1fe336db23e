import { GalleyError } from '../core/errors.js';
import { findCommit, type Repository } from '../git/repository.js';
import { GitError } from '../git/run.js';
import { type Credential, tokenOf } from './api.js';
import { ProtectedError, redact, TransientError } from './failure.js';

// Git over HTTP. Git has one exit status for nearly every failure, so its words are what tells them apart.

export interface GitAccess {
  readonly cloneUrl: string;
  readonly token: Credential;
  readonly signal?: AbortSignal;
}

interface BranchUpdate {
  readonly branch: string;
  /** Where the branch must be for the update to happen. Undefined: it must not exist. */
  readonly from: string | undefined;
  readonly to: string;
}

export async function fetchRefs(
  remote: GitAccess,
  repository: Repository,
  refspecs: readonly string[],
  { prune = false, unshallow = false }: { readonly prune?: boolean; readonly unshallow?: boolean } = {},
): Promise<void> {
  const options = [
    ...['--quiet', '--no-tags', '--no-recurse-submodules', '--no-write-fetch-head'],
    ...(prune ? ['--prune'] : []),
    ...(unshallow ? ['--unshallow'] : []),
  ];
  await runRemoteGit(remote, repository, ['fetch', ...options], refspecs).catch(rethrow);
}

/** Makes sure that the clone has a commit, and moves none of its refs. */
export async function fetchCommit(remote: GitAccess, repository: Repository, commit: string): Promise<void> {
  if (!(await findCommit(repository, commit))) await fetchRefs(remote, repository, [commit]);
}

/** The refs that GitHub has now, each with its commit. A pattern is a full name, and may end in `*`. */
export async function listRefs(
  remote: GitAccess,
  repository: Pick<Repository, 'git'>,
  patterns: readonly string[],
): Promise<Map<string, string>> {
  const wanted = patterns.flatMap((pattern) => [pattern, `${pattern}^{}`]);
  // Patterns are applied here. Only these options spare the server from listing every pull request's refs.
  const isNarrow = patterns.every((pattern) => /^refs\/(?:heads|tags)\//.test(pattern));
  const command = ['ls-remote', ...(isNarrow ? ['--heads', '--tags'] : [])];
  const output = await runRemoteGit(remote, repository, command, wanted).catch(rethrow);
  // 5716ca59…\trefs/tags/v1, and for an annotated tag after it 0cfbf088…\trefs/tags/v1^{}
  const lines = output.toString().matchAll(/^(\w+)\t(.+?)(?:\^\{\})?$/gm);
  return new Map(Array.from(lines, ([, id = '', ref = '']) => [ref, id]));
}

export async function readRemoteRef(
  remote: GitAccess,
  repository: Repository,
  ref: string,
): Promise<string | undefined> {
  return (await listRefs(remote, repository, [ref])).get(ref);
}

export async function pushBranch(
  remote: GitAccess,
  repository: Repository,
  { branch, from = '', to }: BranchUpdate,
): Promise<'done' | 'moved' | 'unsigned'> {
  const ref = `refs/heads/${branch}`;
  const options = ['--no-verify', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
  try {
    await runRemoteGit(
      remote,
      repository,
      ['push', ...options, `--force-with-lease=${ref}:${from}`],
      [`${to}:${ref}`],
    );
    return 'done';
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const words = error.stderr;
    if (/\(stale info\)|but expected|reference already exists|incorrect old value/.test(words))
      return 'moved';
    if (/verified signatures/i.test(words)) return 'unsigned';
    // GH001 is a file that is too large, which no other branch would take either.
    if (/hook declined|rule violations|protected branch/i.test(words) && !words.includes('GH001'))
      throw new ProtectedError(branch, redact(words.trim()));
    return rethrow(error);
  }
}

async function runRemoteGit(
  { cloneUrl, token, signal }: GitAccess,
  repository: Pick<Repository, 'git'>,
  command: readonly string[],
  refs: readonly string[],
): Promise<Buffer> {
  const credentials = Buffer.from(`x-access-token:${await tokenOf(token)}`).toString('base64');
  return repository.git([...command, '--', cloneUrl, ...refs], {
    signal,
    env: { LC_ALL: 'C' },
    config: {
      // actions/checkout leaves a header of its own under this key, and GitHub refuses a request with two.
      [`http.${new URL(cloneUrl).origin}/.extraHeader`]: '',
      [`http.${cloneUrl}.extraHeader`]: `Authorization: Basic ${credentials}`,
      // A refused token must fail, and not fall back on a person's stored password.
      'credential.helper': '',
      // A transfer that stalls for two minutes has failed.
      'http.lowSpeedLimit': '1',
      'http.lowSpeedTime': '120',
    },
  });
}

function rethrow(error: unknown): never {
  if (!(error instanceof GitError)) throw error;
  const message = redact(error.message);
  if (/could not read Username|Authentication failed/.test(message))
    throw new TransientError('GitHub refused the token for git. It is wrong or has expired.', 401);
  if (/error: 403|HTTP 403|repository .* not found/.test(message)) {
    throw new GalleyError(
      `${message}\nThe token must cover this repository, and to push it needs the permission "contents: write".`,
    );
  }
  if (/couldn't find remote ref|\[remote rejected\](?!.*Internal Server Error)/.test(message))
    throw new GalleyError(message);
  throw new TransientError(message, /error: 429|HTTP 429/.test(message) ? 429 : undefined);
}
