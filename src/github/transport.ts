import { GalleyError } from '../core/errors.js';
import { findCommit, type Repository } from '../git/repository.js';
import { GitError, type GitOptions } from '../git/run.js';
import { type Credential, withToken } from './credential.js';
import { MissingObjectError, ProtectedError, redact, TransientError } from './failure.js';

// Git over HTTP. Git has one exit status for nearly every failure, so its words are what tells them apart.

export interface GitAccess {
  readonly cloneUrl: string;
  readonly token: Credential;
  readonly signal?: AbortSignal;
}

interface RefUpdate {
  readonly ref: string;
  /** Where the ref must be for the update to happen. Undefined: it must not exist. */
  readonly from: string | undefined;
  /** Empty, to delete the ref. */
  readonly to: string;
}

const PUSH = ['push', '--no-verify', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
const FETCH = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules', '--no-write-fetch-head'];

/** What git says when the server does not accept the token. */
const TOKEN_REFUSED = /could not read Username|Authentication failed/;
const REF_MOVED = /\(stale info\)|but expected|reference already exists|incorrect old value/;
const NOT_FOUND = /repository .* not found/;

export async function fetchRefs(
  remote: GitAccess,
  repository: Repository,
  refspecs: readonly string[],
  { prune = false, unshallow = false }: { readonly prune?: boolean; readonly unshallow?: boolean } = {},
): Promise<void> {
  const options = [...(prune ? ['--prune'] : []), ...(unshallow ? ['--unshallow'] : [])];
  await runRemoteGit(remote, repository, [...FETCH, ...options], refspecs).catch(rethrow);
}

/** Makes sure that the clone has a commit, and moves none of its refs. */
export async function fetchCommit(remote: GitAccess, repository: Repository, commit: string): Promise<void> {
  if (!(await findCommit(repository, commit))) await fetchRefs(remote, repository, [commit]);
}

/** Fetches, in one request, the trees and blobs that a partial clone lacks for these commits. */
export async function fetchMissingObjects(
  remote: GitAccess,
  repository: Repository,
  commits: readonly string[],
  { history }: { readonly history: boolean },
): Promise<void> {
  const query = [
    'rev-list',
    '--objects',
    '--no-object-names',
    '--missing=print',
    ...(history ? [] : ['--no-walk']),
  ];
  // Each missing object is a line like ?5716ca59…
  const missing = (await repository.git([...query, ...commits, '--'])).toString().match(/(?<=^\?)\w+/gm);
  if (!missing) return;
  // Told which commits the clone has, the server would assume that it has their files too.
  const options = { input: missing.join('\n'), config: { 'fetch.negotiationAlgorithm': 'noop' } };
  await runRemoteGit(remote, repository, [...FETCH, '--stdin'], [], options).catch(rethrow);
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

/** Moves, creates or deletes a ref, unless it is no longer where Galley saw it. */
export async function pushRef(
  remote: GitAccess,
  repository: Repository,
  { ref, from = '', to }: RefUpdate,
): Promise<'done' | 'moved' | 'unsigned'> {
  try {
    await runRemoteGit(remote, repository, [...PUSH, `--force-with-lease=${ref}:${from}`], [`${to}:${ref}`]);
    return 'done';
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const words = error.stderr;
    if (REF_MOVED.test(words)) return 'moved';
    if (/verified signatures/i.test(words)) return 'unsigned';
    // GH001 is a file that is too large, which no other branch would take either.
    if (/hook declined|rule violations|protected branch/i.test(words) && !words.includes('GH001'))
      throw new ProtectedError(ref, redact(words.trim()));
    return rethrow(error);
  }
}

/** Sets a ref that only Galley uses, wherever it is. With no commit, deletes it. */
export async function forcePush(
  remote: GitAccess,
  repository: Repository,
  ref: string,
  commit: string | undefined,
): Promise<void> {
  try {
    await runRemoteGit(remote, repository, [...PUSH, '--force'], [`${commit ?? ''}:${ref}`]);
  } catch (error) {
    // Another run was first, or git sent its request again after the connection had dropped.
    if (error instanceof GitError && REF_MOVED.test(error.stderr))
      throw new TransientError(`${ref} moved while Galley was pushing to it.`);
    rethrow(error);
  }
}

/** The header that gives a token to git's server, and to that of Git LFS. */
export function basicAuthorization(token: string): string {
  return `Basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`;
}

function runRemoteGit(
  { cloneUrl, token, signal }: GitAccess,
  repository: Pick<Repository, 'git'>,
  command: readonly string[],
  refs: readonly string[],
  { input, config }: Pick<GitOptions, 'input' | 'config'> = {},
): Promise<Buffer> {
  const run = (value: string): Promise<Buffer> =>
    repository.git([...command, '--', cloneUrl, ...refs], {
      input,
      signal,
      env: { LC_ALL: 'C' },
      config: {
        // actions/checkout leaves a header of its own under this key, and GitHub refuses a request with two.
        [`http.${new URL(cloneUrl).origin}/.extraHeader`]: '',
        [`http.${cloneUrl}.extraHeader`]: `Authorization: ${basicAuthorization(value)}`,
        // A refused token must fail, and not fall back on a person's stored password.
        'credential.helper': '',
        // A transfer that stalls for two minutes has failed.
        'http.lowSpeedLimit': '1',
        'http.lowSpeedTime': '120',
        ...config,
      },
    });
  // To a token that it does not know yet, GitHub may also say that a private repository does not exist.
  const isRefusal = (error: unknown): boolean =>
    error instanceof GitError && (TOKEN_REFUSED.test(error.stderr) || NOT_FOUND.test(error.stderr));
  return withToken(token, run, isRefusal, signal);
}

function rethrow(error: unknown): never {
  if (!(error instanceof GitError)) throw error;
  const message = redact(error.message);
  if (TOKEN_REFUSED.test(message))
    throw new TransientError('GitHub refused the token for git. It is wrong or has expired.', 401);
  if (/error: 403|HTTP 403/.test(message) || NOT_FOUND.test(message)) {
    throw new GalleyError(
      `${message}\nThe token must cover this repository, and to push it needs the permission "contents: write".`,
    );
  }
  if (/couldn't find remote ref|\[remote rejected\](?!.*Internal Server Error)/.test(message))
    throw new GalleyError(message);
  if (/not our ref|unadvertised object/.test(message)) throw new MissingObjectError(message);
  throw new TransientError(message, /error: 429|HTTP 429/.test(message) ? 429 : undefined);
}
