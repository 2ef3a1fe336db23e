import { type Remote, unlessRefused } from './remote.js';

// Whether GitHub Pages serves the branch that Galley publishes to, and the request that makes it deploy.

export type PagesStatus =
  | { readonly kind: 'served'; readonly url: string | undefined; readonly hasFailed: boolean }
  | { readonly kind: 'off' }
  | { readonly kind: 'other-source'; readonly source: string }
  /** A workflow deploys the site, and may well take it from the branch. */
  | { readonly kind: 'workflow' }
  /** The server does not say, or the token may not read the settings of Pages. */
  | { readonly kind: 'unknown' };

export async function readPagesStatus({ api, at, hasPages }: Remote, branch: string): Promise<PagesStatus> {
  if (hasPages === false) return { kind: 'off' };
  if (!hasPages) return { kind: 'unknown' };
  const site = (await unlessRefused(api.rest.repos.getPages(at)))?.data;
  if (site?.build_type === 'workflow') return { kind: 'workflow' };
  if (!site?.source) return { kind: 'unknown' };
  if (site.source.branch !== branch) return { kind: 'other-source', source: site.source.branch };
  return { kind: 'served', url: site.html_url, hasFailed: site.status === 'errored' };
}

export function describePagesRepair({ htmlUrl }: Pick<Remote, 'htmlUrl'>, branch: string): string {
  return `Open ${htmlUrl}/settings/pages and choose "Deploy from a branch", then ${branch}, and "/ (root)" unless the manuals go to "/docs".`;
}

/** Why readers do not see the branch, in plain text. Undefined if nothing is known to be wrong. */
export function describePagesProblem(branch: string, status: PagesStatus): string | undefined {
  if (status.kind === 'off') return `GitHub Pages is turned off, so no site shows the branch ${branch}.`;
  if (status.kind !== 'other-source') return undefined;
  return `GitHub Pages serves the branch ${status.source}, and Galley publishes to ${branch}.`;
}

/**
 * A push with a workflow's own token starts no Pages build, so this asks for one, unless the last build was of
 * this commit. Returns false if the token may not ask.
 */
export async function requestPagesBuild({ api, at }: Remote, commit: string): Promise<boolean> {
  const latest = await unlessRefused(api.rest.repos.getLatestPagesBuild(at));
  if (latest?.data.commit === commit && latest.data.status !== 'errored') return true;
  return (await unlessRefused(api.rest.repos.requestPagesBuild(at))) !== undefined;
}
