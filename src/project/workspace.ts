import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { type Cache, NO_CACHE, repositoryCache } from '../cache/cache.js';
import { GalleyError } from '../core/errors.js';
import { resolvePath } from '../core/paths.js';
import { realPathOf } from '../git/disk.js';
import { findRepository, type Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import { openCommit, openIndex } from '../git/stored.js';
import { openFolder, openWorkTree } from '../git/work-tree.js';
import { CONFIG_PATH, loadConfig } from './load-config.js';
import { openProject, type Project } from './project.js';

export interface CommonOptions {
  readonly config?: string;
  readonly cache: boolean;
}

/** Where a command runs. */
export interface Workspace {
  /** The top of the work tree, or of the plain folder. */
  readonly root: string;
  readonly repository: Repository | undefined;
  readonly cache: Cache;
  /** The repository, for something that a plain folder cannot do. */
  needRepository(what: string): Repository;
  /** A commit, the index, or else the files on disk. */
  snapshot(which?: { readonly ref?: string; readonly staged?: boolean }): Promise<Snapshot>;
  /** A snapshot under its own configuration, or under that of `--config`. */
  project(snapshot: Snapshot): Promise<Project>;
  /** A path that the user gave from the current folder, as the engine names it. */
  pathOf(argument: string): string;
}

export async function openWorkspace(options: CommonOptions, cwd: string = process.cwd()): Promise<Workspace> {
  const repository = await findRepository(cwd);

  const root = repository ? (repository.root ?? cwd) : (configuredFolder(cwd) ?? cwd);
  const cache = options.cache ? repositoryCache(repository) : NO_CACHE;
  const needRepository = (what: string): Repository => {
    if (!repository) throw new GalleyError(`${what} needs a git repository, and ${cwd} is not in one.`);
    return repository;
  };

  return {
    root,
    repository,
    cache,
    needRepository,
    async snapshot({ ref, staged } = {}) {
      if (ref !== undefined) return openCommit(needRepository('--ref'), ref);
      if (staged) return openIndex(needRepository('--staged'));
      return repository ? openWorkTree(repository) : openFolder(root);
    },
    async project(snapshot) {
      return openProject(snapshot, await loadConfig(snapshot, { file: options.config, cache }), { cache });
    },
    pathOf(argument) {
      const file = resolve(cwd, argument);
      const toPath = (top: string, target: string): string | undefined =>
        resolvePath('', relative(top, target).replaceAll(sep, '/'));
      // On macOS, /tmp is a symlink, and Finder gives names with their accents apart from their letters.
      const found =
        toPath(root, file) ?? toPath(realPathOf(root), join(realPathOf(dirname(file)), basename(file)));
      const path = process.platform === 'darwin' ? found?.normalize() : found;
      if (path === undefined) throw new GalleyError(`${argument} lies outside ${root}.`);
      return path;
    },
  };
}

/** Outside git, the nearest folder that has a configuration is the top. */
function configuredFolder(folder: string): string | undefined {
  if (existsSync(join(folder, CONFIG_PATH))) return folder;
  return dirname(folder) === folder ? undefined : configuredFolder(dirname(folder));
}
