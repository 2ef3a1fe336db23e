import { type Api, type ApiAccess, openApi } from './api.js';
import { hasStatus } from './failure.js';
import type { GitAccess } from './transport.js';

export interface Address extends ApiAccess {
  readonly owner: string;
  readonly repo: string;
  /** Set where the token is an App's. */
  readonly appId?: number;
}

/** A repository on GitHub, and the means to reach it. */
export interface Remote extends GitAccess {
  readonly api: Api;
  readonly at: { readonly owner: string; readonly repo: string };
  readonly htmlUrl: string;
  readonly defaultBranch: string;
  readonly archived: boolean;
  readonly appId?: number;
}

export async function connect(address: Address): Promise<Remote> {
  const { owner, repo, token, signal, appId } = address;
  const api = await openApi(address);
  const { data } = await api.rest.repos.get({ owner, repo });
  return {
    api,
    // A repository that was renamed answers to its old name too.
    at: { owner: data.owner.login, repo: data.name },
    cloneUrl: data.clone_url,
    htmlUrl: data.html_url,
    defaultBranch: data.default_branch,
    archived: data.archived,
    token,
    signal,
    appId,
  };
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
