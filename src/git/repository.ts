import { basename, isAbsolute, resolve } from 'node:path';
import { GalleyError } from '../core/errors.js';
import { BlobReader } from './blobs.js';
import { realPathOf } from './disk.js';
import { GitError, type GitOptions, runGit } from './run.js';

export interface Repository {
  /** The top of the work tree. A bare repository has none. */
  readonly root: string | undefined;
  /** This work tree's git directory, and the one that all linked work trees share. */
  readonly gitDir: string;
  readonly commonDir: string;
  readonly hashAlgorithm: string;
  readonly blobs: BlobReader;
  /** Runs git at the top of the repository. */
  git(args: readonly string[], options?: GitOptions): Promise<Buffer>;
}

/** The repository that holds a folder, or undefined where git knows none. */
export async function findRepository(
  folder: string,
  env: GitOptions['env'] = {},
): Promise<Repository | undefined> {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (!GIT_DIR || 'GIT_DIR' in env || (GIT_WORK_TREE && isAbsolute(GIT_WORK_TREE)))
    return askGit(folder, env);
  // In a linked work tree, git gives a hook GIT_DIR, and means the hook's folder as the top. If the hook has
  // changed folder since, only a search finds the real top.
  const found = await askGit(folder, { ...env, GIT_DIR: undefined, GIT_WORK_TREE: undefined }).catch(
    () => undefined,
  );
  const isSame = found?.root && realPathOf(resolve(found.root, GIT_DIR)) === realPathOf(found.gitDir);
  return isSame ? found : askGit(folder, env);
}

async function askGit(folder: string, env: GitOptions['env']): Promise<Repository | undefined> {
  // true|false, sha1, /project/.git, /project/.git, and ../ from a subfolder
  const query = [
    '--is-inside-work-tree',
    '--show-object-format',
    '--absolute-git-dir',
    '--git-common-dir',
    '--show-cdup',
  ];
  let output: Buffer;
  try {
    output = await runGit(folder, ['rev-parse', ...query], { env: { LC_ALL: 'C', ...env } });
  } catch (error) {
    // Git has one exit status for every fatal error, so only the words tell this from, say, dubious ownership.
    if (error instanceof GitError && error.stderr.includes('not a git repository')) return undefined;
    throw error;
  }
  const [inWorkTree, hashAlgorithm = 'sha1', printedGitDir = '', commonDir = '', up = ''] = output
    .toString()
    .split('\n');
  // Git prints forward slashes on Windows, and counts relative paths from the folder behind any symlink.
  const [gitDir, realFolder] = [resolve(printedGitDir), realPathOf(resolve(folder))];
  const root = inWorkTree === 'true' ? resolve(up ? realFolder : folder, up) : undefined;
  // A hook's variables may be relative to its own folder, so each command is given the place in full.
  const index = process.env.GIT_INDEX_FILE;
  const place = {
    GIT_DIR: gitDir,
    GIT_WORK_TREE: root,
    GIT_INDEX_FILE: index && resolve(root ?? folder, index),
  };
  return {
    root,
    gitDir,
    commonDir: resolve(realFolder, commonDir),
    hashAlgorithm,
    blobs: new BlobReader(gitDir),
    git: (args, options) => runGit(root ?? gitDir, args, { ...options, env: { ...place, ...options?.env } }),
  };
}

export async function openRepository(folder: string): Promise<Repository> {
  const repository = await findRepository(folder);
  if (!repository) throw new GalleyError(`${folder} is not in a git repository.`);
  return repository;
}

/** The output of a command that prints one value, or exits with 1 where there is none. */
export async function gitValue(repository: Repository, args: readonly string[]): Promise<string | undefined> {
  return (await repository.git(args, { allowStatus: [1] })).toString().replace(/\n$/, '') || undefined;
}

/** The commit that a revision names. Tags are peeled. */
export async function findCommit(repository: Repository, revision: string): Promise<string | undefined> {
  if (/^$|[\0\n]/.test(revision)) return undefined;
  // On stdin, a revision cannot be taken for an option. The answer is `ID commit SIZE` or `NAME missing`.
  const answer = await repository.git(['cat-file', '--batch-check'], {
    input: `${revision}^{commit}\n`,
    allowStatus: [128],
  });
  return /^([0-9a-f]{40,64}) commit /.exec(answer.toString())?.[1];
}

export async function resolveCommit(repository: Repository, revision: string): Promise<string> {
  const commit = await findCommit(repository, revision);
  if (commit) return commit;
  throw new GalleyError(
    `Unknown revision "${revision}". Name a commit, branch or tag that this clone has fetched.`,
  );
}

export function mergeBase(repository: Repository, a: string, b: string): Promise<string | undefined> {
  return gitValue(repository, ['merge-base', a, b]);
}

/** The repository's name in `origin`, or else its folder's. */
export async function repositoryName(repository: Repository): Promise<string> {
  const origin = await gitValue(repository, ['config', '--get', 'remote.origin.url']);
  const name = origin
    ?.replace(/(?:\/?\.git)?\/*$/, '')
    .split(/[/:\\]/)
    .at(-1);
  return name || basename(repository.root ?? repository.gitDir, '.git');
}
