import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { getOrCreate } from '../core/collections.js';
import { shellWord } from '../core/printable.js';
import { BlobReader } from './blobs.js';
import { statOnDisk } from './disk.js';
import type { LfsPointer } from './lfs.js';
import { findCommit, gitValue, type Repository } from './repository.js';
import { GitError, runGit } from './run.js';

// Where the content comes from that a tree only points to: the commits of submodules, and files in Git LFS.

export interface Submodule {
  readonly path: string;
  readonly name: string;
  /** As `.gitmodules` has it, so it may be relative. */
  readonly url?: string;
  readonly commit: string;
}

export interface Unavailable {
  /** Whole sentences for the user: why the content cannot be had, and what to do. */
  readonly reason: string;
}

/** Each method is called only when a manual or an archive needs the content. */
export interface ContentSource {
  /** A repository that has the submodule's commit. */
  openSubmodule(parent: Repository, submodule: Submodule): Promise<Repository | Unavailable>;
  /** A file on disk for an object that the clone lacks. The caller checks its size and its hash. */
  findLfsObject(
    repository: Repository,
    pointer: LfsPointer,
    path: string,
  ): Promise<{ readonly file: string } | Unavailable>;
}

/** What the clone has. Nothing is fetched. */
export const LOCAL_CONTENT: ContentSource = {
  async openSubmodule(parent, { path, name, commit }) {
    const gitDirs = findSubmoduleGitDirs(parent, path, name);
    for (const gitDir of gitDirs) {
      const repository = getOrCreate(opened, gitDir, () => openGitDir(gitDir, parent.hashAlgorithm));
      if (await hasCommit(repository, commit)) return repository;
    }
    if (gitDirs.length === 0)
      return { reason: 'It is not initialized. Run "git submodule update --init --recursive".' };
    return {
      reason: `Its clone lacks the commit ${commit.slice(0, 12)}. Run "git -C ${shellWord(path)} fetch origin ${commit}".`,
    };
  },

  async findLfsObject(repository, { oid }) {
    const storage = resolve(
      repository.commonDir,
      (await gitValue(repository, ['config', '--path', '--get', 'lfs.storage'])) ?? 'lfs',
    );
    const object = `objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`;
    if (statOnDisk(storage, object)) return { file: join(storage, object) };
    return {
      reason:
        'This clone does not have its content. Run "git lfs pull", or for an older commit "git lfs fetch --all".',
    };
  },
};

const sources = new WeakMap<Repository, ContentSource>();
const opened = new Map<string, Repository>();

/** The repository with another source. Every snapshot that is opened from the result uses that source. */
export function withContentSource(repository: Repository, source: ContentSource): Repository {
  const copy = { ...repository };
  sources.set(copy, source);
  return copy;
}

export function contentSourceOf(repository: Repository): ContentSource {
  return sources.get(repository) ?? LOCAL_CONTENT;
}

export async function hasCommit(repository: Repository, commit: string): Promise<boolean> {
  try {
    return (await findCommit(repository, commit)) === commit;
  } catch (error) {
    if (error instanceof GitError) return false;
    throw error;
  }
}

/** Git keeps a submodule under `modules`, or in its checkout if it was cloned there by hand. */
function findSubmoduleGitDirs({ root, gitDir, commonDir }: Repository, path: string, name: string): string[] {
  const leavesModules = name.split(/[/\\]/).includes('..') || name.includes('\0');
  const inModules = leavesModules ? [] : [gitDir, commonDir].map((folder) => join(folder, 'modules', name));
  const inCheckout = root === undefined ? [] : [followGitFile(join(root, path, '.git'))];
  return [...new Set([...inModules, ...inCheckout])].filter(
    (folder) => statOnDisk(folder, 'HEAD') && statOnDisk(folder, 'objects'),
  );
}

function followGitFile(file: string): string {
  if (!statOnDisk(file, '')?.isFile()) return file;
  return resolve(dirname(file), /^gitdir: (.*\S)/.exec(readFileSync(file, 'utf8'))?.[1] ?? '.git');
}

/** `findRepository` would follow the variables that git gives a hook, and fail where the checkout is gone. */
function openGitDir(gitDir: string, hashAlgorithm: string): Repository {
  const place = {
    GIT_DIR: gitDir,
    GIT_WORK_TREE: gitDir,
    GIT_INDEX_FILE: undefined,
    GIT_COMMON_DIR: undefined,
  };
  return {
    root: undefined,
    gitDir,
    commonDir: gitDir,
    hashAlgorithm,
    blobs: new BlobReader(gitDir),
    git: (args, options) => runGit(gitDir, args, { ...options, env: { ...place, ...options?.env } }),
  };
}
