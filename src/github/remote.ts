import { GalleyError } from '../core/errors.js';
import { type Api, type ApiAccess, openApi } from './api.js';
import { hasStatus, isHttpError, retryOf } from './failure.js';
import type { GitAccess } from './transport.js';

/** What an event says of its repository. */
export interface Described {
  readonly cloneUrl?: string;
  readonly htmlUrl?: string;
  readonly defaultBranch?: string;
}

export interface Address extends ApiAccess, Described {
  readonly owner: string;
  readonly repo: string;
  /** Set where the token is an App's. */
  readonly appId?: number;
  /** Whether this runs in GitHub Actions, where the token is most likely the workflow's own. */
  readonly inWorkflow?: boolean;
  /** Tells the user of something that does not stop the job. */
  warn?(message: string): void;
}

/** A repository on GitHub, and the means to reach it. */
export interface Remote extends GitAccess, Pick<Address, 'appId' | 'inWorkflow' | 'warn'> {
  readonly api: Api;
  readonly at: { readonly owner: string; readonly repo: string };
  readonly htmlUrl: string;
  readonly defaultBranch: string;
  readonly archived: boolean;
  /** These three are undefined where the server does not say. */
  readonly id?: number;
  readonly hasPages?: boolean;
  readonly visibility?: string;
}

/** GitHub's reply is newer than the event, which only fills its gaps. */
export async function connect(address: Address): Promise<Remote> {
  const { owner, repo, token, signal, appId, inWorkflow, warn } = address;
  const api = await openApi(address);
  const request = api.rest.repos.get({ owner, repo });
  const data = (await (address.cloneUrl && address.defaultBranch ? unlessRefused(request) : request))?.data;
  const cloneUrl = data?.clone_url ?? address.cloneUrl;
  const defaultBranch = data?.default_branch ?? address.defaultBranch;
  if (!cloneUrl || !defaultBranch)
    throw new GalleyError(`GitHub names no clone address or no default branch for ${owner}/${repo}.`);
  return {
    api,
    // A repository that was renamed answers to its old name too.
    at: { owner: data?.owner?.login ?? owner, repo: data?.name ?? repo },
    cloneUrl,
    htmlUrl: data?.html_url ?? address.htmlUrl ?? cloneUrl.replace(/\.git$/, ''),
    defaultBranch,
    archived: data?.archived ?? false,
    id: data?.id,
    hasPages: data?.has_pages,
    visibility:
      data?.visibility ?? (data?.private === undefined ? undefined : data.private ? 'private' : 'public'),
    token,
    signal,
    appId,
    inWorkflow,
    warn,
  };
}

/**
 * For a request that the job can do without: undefined where GitHub will never grant it. Older servers and
 * proxies lack some endpoints. A failure that may pass is still thrown.
 */
export async function unlessRefused<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isHttpError(error) && !retryOf(error)) return undefined;
    throw error;
  }
}

/** The reply, or undefined where GitHub has no such thing. */
export async function unlessMissing<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}
