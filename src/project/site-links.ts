import type { Manual, SiteLinks } from '../asciidoc/job.js';
import { gitValue, type Repository } from '../git/repository.js';
import { changedPaths, type Snapshot } from '../git/snapshot.js';
import { openBase } from '../git/stored.js';

/** The manual with what its site needs to link to its other formats and to its sources. What it has already stays. */
export async function withSiteLinks(
  snapshot: Snapshot,
  manual: Manual,
  standalone: boolean,
): Promise<Manual> {
  const { repository, commit } = snapshot;
  // Committed output is a pure function of the snapshot, so it knows neither its own commit nor the clone.
  if (manual.commit || !repository) return { ...manual, site: { formats: manual.formats, ...manual.site } };
  const site: SiteLinks = {
    formats: manual.formats,
    commit,
    uncommitted: await listUncommitted(snapshot),
    // A release's archives have the same bytes from whichever clone they are built.
    ...(!standalone && (await findOrigin(repository))),
    ...manual.site,
  };
  return { ...manual, site };
}

async function listUncommitted(snapshot: Snapshot): Promise<string[]> {
  const submodules = [...snapshot.entries.values()].filter(({ mode }) => mode === 'submodule');
  const changed = snapshot.kind === 'commit' ? [] : changedPaths(await openBase(snapshot), snapshot);
  return [...submodules.map(({ path }) => path), ...changed];
}

/** The web address and the default branch of the remote `origin`, if that is on GitHub. */
export async function findOrigin(
  repository: Repository,
): Promise<Pick<SiteLinks, 'repositoryUrl' | 'branch'>> {
  const repositoryUrl = await findRepositoryUrl(repository);
  if (!repositoryUrl) return {};
  // A repository that was pushed, and not cloned, does not know the default branch of its remote.
  const ref =
    (await gitValue(repository, ['symbolic-ref', '--quiet', 'refs/remotes/origin/HEAD'])) ??
    (await gitValue(repository, ['symbolic-ref', '--quiet', 'HEAD']));
  return { repositoryUrl, branch: ref?.replace(/^refs\/(?:remotes\/origin|heads)\//, '') };
}

export async function findRepositoryUrl(repository: Repository): Promise<string | undefined> {
  const origin = await gitValue(repository, ['config', '--get', 'remote.origin.url']);
  // Only the host and the name are taken from the address, which may hold a token.
  const [, host = '', name] =
    /^(?:\w+:\/\/)?(?:[^/]*@)?(?:ssh\.|www\.)?([\w.-]+)(?::\d+)?[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(
      origin ?? '',
    ) ?? [];
  const isGitHub =
    /^github\.(?!com[.-])|\.ghe\.com$/.test(host) || process.env.GITHUB_SERVER_URL === `https://${host}`;
  return name && isGitHub ? `https://${host}/${name}` : undefined;
}
