import { GalleyError } from '../core/errors.js';
import { findRepository, type Repository } from '../git/repository.js';

/**
 * Opens a git folder without a work tree. The folder is named to git, which would refuse to discover it under
 * `safe.bareRepository = explicit`, or if it belongs to another user, as a checkout in a container job does.
 */
export async function openGitDir(gitDir: string): Promise<Repository> {
  const env = { GIT_DIR: gitDir, GIT_WORK_TREE: undefined, GIT_IMPLICIT_WORK_TREE: '0' };
  const repository = await findRepository(gitDir, env);
  if (!repository) throw new GalleyError(`The clone ${gitDir} is damaged.`);
  return repository;
}
