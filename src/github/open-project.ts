import { type Cache, NO_CACHE, repositoryCache } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import { ConfigError } from '../core/errors.js';
import { mergeBase, type Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import { openCommit, openEmpty } from '../git/stored.js';
import { type ContentSource, LOCAL_CONTENT, withContentSource } from '../git/submodule-source.js';
import { loadConfig, readConfig, withBasePolicy } from '../project/load-config.js';
import { openProject, type Project } from '../project/project.js';
import { openGitDir } from './open-git-dir.js';

/** `--config` and `--no-cache`. */
export interface EngineOptions {
  readonly config?: string;
  readonly cache: boolean;
}

/** A commit in the App's clone or the Action's checkout. */
export interface AtCommit {
  readonly gitDir: string;
  readonly engine: EngineOptions;
  readonly commit: string;
  /** Where submodules and LFS files come from. The default is what the clone has. */
  readonly content?: ContentSource;
}

/** A commit, and the tip of the branch that it would be merged into. */
export interface CommitWithBase extends AtCommit {
  readonly base: string;
}

export function withProject<T>(
  input: AtCommit,
  work: (project: Project, repository: Repository) => Promise<T>,
): Promise<T> {
  return inClone(input, async (clone, cache) => {
    const snapshot = await openCommit(clone, input.commit);
    const config = await loadConfig(snapshot, { file: input.engine.config, cache });
    return work(await openProject(snapshot, config, { cache }), clone);
  });
}

/** Opens the head and its merge base, both under the head's configuration and the base branch's policy. */
export function withCommitAndBase<T>(
  input: CommitWithBase,
  work: (head: Project, base: Project) => Promise<T>,
): Promise<T> {
  const { commit, base, engine } = input;
  return inClone(input, async (clone, cache) => {
    const [head, tip, fork] = await Promise.all([
      openCommit(clone, commit),
      openCommit(clone, base),
      mergeBase(clone, base, commit),
    ]);
    const before = fork === base ? tip : await (fork ? openCommit(clone, fork) : openEmpty(clone));
    const own = await loadConfig(head, { file: engine.config, cache });
    const config = engine.config ? own : withBasePolicy(own, await policyOf(tip, own, cache));
    return work(await openProject(head, config, { cache }), await openProject(before, config, { cache }));
  });
}

/** A base with a broken configuration must not block the change that repairs it, nor let that set its own rules. */
async function policyOf(tip: Snapshot, own: Config, cache: Cache): Promise<Config | undefined> {
  try {
    return await readConfig(tip, cache);
  } catch (error) {
    if (error instanceof ConfigError) return { ...own, rules: {}, ignore: [] };
    throw error;
  }
}

async function inClone<T>(
  { gitDir, engine, content = LOCAL_CONTENT }: AtCommit,
  work: (clone: Repository, cache: Cache) => Promise<T>,
): Promise<T> {
  const clone = withContentSource(await openGitDir(gitDir), content);
  try {
    return await work(clone, engine.cache ? repositoryCache(clone) : NO_CACHE);
  } finally {
    clone.blobs.close();
  }
}
