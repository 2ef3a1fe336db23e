import { randomUUID } from 'node:crypto';
import { existsSync, renameSync } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode } from '../core/errors.js';
import { unlessGone } from '../git/disk.js';
import type { Repository } from '../git/repository.js';
import { GitError, runGit } from '../git/run.js';
import { openGitDir } from '../github/open-git-dir.js';

export const CLONE_FOLDER = 'clones';

/** A bare clone of each repository, with the engine's cache inside it. Any of them can be made again. */
export interface Clones {
  /** Lends a repository's clone, which is empty at first. It is not evicted meanwhile. */
  use<T>(id: number, work: (clone: Repository) => Promise<T>): Promise<T>;
  /** Removes a clone that git cannot read, or that a killed git has left locked. */
  repair(id: number): Promise<void>;
  pathOf(id: number): string;
  /** The ids of the repositories that have a clone. */
  list(): Promise<number[]>;
  /** Removes a clone, unless a job is using it. */
  evict(path: string): Promise<boolean>;
}

/** Git holds a lock for milliseconds. */
const STALE_LOCK_MS = 3000;

export function openClones(dataDir: string): Clones {
  const folder = join(dataDir, CLONE_FOLDER);
  const pathOf = (id: number): string => join(folder, `${id}.git`);
  const inUse: string[] = [];

  async function whileInUse<T>(path: string, work: () => Promise<T>): Promise<T> {
    inUse.push(path);
    try {
      return await work();
    } finally {
      inUse.splice(inUse.indexOf(path), 1);
    }
  }

  /** Under another name first, so that no job finds half a clone. */
  async function create(path: string): Promise<void> {
    const draft = join(folder, randomUUID());
    await mkdir(folder, { recursive: true });
    await whileInUse(draft, async () => {
      // Whatever this machine's defaults are, GitHub has SHA-1, and `isLocked` knows only refs that are files.
      const args = ['init', '--quiet', '--bare', '--object-format=sha1', draft];
      await runGit(folder, args, { env: { GIT_DEFAULT_REF_FORMAT: 'files' } });
      await rename(draft, path).catch(async (error: unknown) => {
        await rm(draft, { recursive: true, force: true });
        // Another job was first.
        if (!existsSync(path)) throw error;
      });
    });
  }

  async function evict(path: string): Promise<boolean> {
    if (inUse.includes(path)) return false;
    const trash = join(folder, randomUUID());
    // Synchronous, so that no job takes the clone between the look and the move.
    try {
      if (existsSync(path)) renameSync(path, trash);
    } catch (error) {
      // Windows moves no folder in which a git is still running.
      if (hasCode(error, 'EBUSY', 'EPERM')) return false;
      throw error;
    }
    await whileInUse(trash, () => rm(trash, { recursive: true, force: true, maxRetries: 3 }));
    return true;
  }

  return {
    pathOf,
    evict,
    async list() {
      const names = (await unlessGone(readdir(folder))) ?? [];
      return names.filter((name) => /^\d+\.git$/.test(name)).map((name) => Number.parseInt(name, 10));
    },
    use(id, work) {
      const path = pathOf(id);
      return whileInUse(path, async () => {
        if (!existsSync(path)) await create(path);
        const clone = await openGitDir(path);
        try {
          return await work(clone);
        } finally {
          clone.blobs.close();
          await utimes(path, new Date(), new Date());
        }
      });
    },
    async repair(id) {
      const path = pathOf(id);
      if (existsSync(path) && ((await isDamaged(path)) || (await isLocked(path)))) await evict(path);
    },
  };
}

async function isDamaged(path: string): Promise<boolean> {
  try {
    await runGit(path, ['fsck', '--no-dangling'], { env: { GIT_DIR: path } });
    // An earlier version of Galley made such clones where git's default was SHA-256.
    return (await openGitDir(path)).hashAlgorithm !== 'sha1';
  } catch (error) {
    if (error instanceof GitError) return true;
    throw error;
  }
}

async function isLocked(path: string): Promise<boolean> {
  const refs = (await readdir(join(path, 'refs'), { recursive: true })).map((name) => join('refs', name));
  const locks = [...refs, ...(await readdir(path))].filter((name) => name.endsWith('.lock'));
  const times = await Promise.allSettled(locks.map((name) => stat(join(path, name))));
  return times.some((time) => time.status === 'fulfilled' && time.value.mtimeMs + STALE_LOCK_MS < Date.now());
}
