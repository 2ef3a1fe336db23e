import { planRefresh } from '../build/stale.js';
import { formatNamed } from '../formats/index.js';
import { findCommit } from '../git/repository.js';
import { openCommit } from '../git/stored.js';
import type { Writes } from '../git/write.js';
import { openProject, type Project } from '../project/project.js';
import { type AtCommit, withProject } from './open-project.js';

/** The writes that bring all of a commit's `commit: true` files up to date, however long they have been stale. */
export function planPushRefresh(input: AtCommit): Promise<Writes> {
  return withProject(input, async (project) => {
    const { files, removals } = await planRefresh(project);
    return { files, removals: [...new Set([...removals, ...(await findRemovalsSinceParent(project))])] };
  });
}

/** Only the commit before can show that a page in a manual's folder was a chapter's, and not a person's. */
async function findRemovalsSinceParent(project: Project): Promise<readonly string[]> {
  const { snapshot, config, cache } = project;
  const { repository, commit } = snapshot;
  const committedFormats =
    config.manuals?.flatMap(({ commit, formats = [] }) => (commit ? formats : [])) ?? [];
  if (!repository || !committedFormats.some((name) => formatNamed(name).layout === 'folder')) return [];
  const parent = await findCommit(repository, `${commit}^`);
  if (!parent) return [];
  const before = await openProject(await openCommit(repository, parent), config, { cache });
  return (await planRefresh(project, before)).removals;
}
