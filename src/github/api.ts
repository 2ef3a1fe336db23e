import type { ProbotOctokit } from 'probot';

export type Api = ProbotOctokit;

/** A token, or where to get one. An installation's token lasts an hour, so it is asked for at each request. */
export type Credential = string | (() => Promise<string>);

export interface ApiAccess {
  readonly apiUrl: string;
  readonly token: Credential;
  readonly signal?: AbortSignal;
}

const REQUEST_TIMEOUT_MS = 60_000;
const TRANSFER_TIMEOUT_MS = 30 * 60_000;

export async function tokenOf(token: Credential): Promise<string> {
  return typeof token === 'string' ? token : token();
}

/**
 * A client that sends each request once. Probot's own sends a failed POST again, which doubles comments and
 * releases, and sleeps through rate limits. Here the whole step is repeated, and it looks before it writes.
 */
export async function openApi({ apiUrl, token, signal }: ApiAccess): Promise<Api> {
  const { ProbotOctokit } = await import('probot');
  const api = new ProbotOctokit({
    baseUrl: apiUrl.replace(/\/+$/, ''),
    userAgent: 'galley',
    authStrategy: undefined,
    retry: { enabled: false },
    throttle: { enabled: false },
    request: { fetch: (url: string, init: RequestInit) => fetchWithBody(url, init, signal) },
  });
  api.hook.before('request', async ({ headers }) => {
    headers.authorization = `Bearer ${await tokenOf(token)}`;
  });
  return api;
}

/** Octokit takes a reply that breaks off for an empty one, so the body is read here, where that is an error. */
async function fetchWithBody(url: string, init: RequestInit, signal?: AbortSignal): Promise<Response> {
  signal?.throwIfAborted();
  const isTransfer = Buffer.isBuffer(init.body) || url.includes('/releases/assets/');
  // On Node 20, AbortSignal.any keeps each derived signal for as long as its source lives.
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal?.reason ?? new Error('it gave no answer in time'));
  const timer = setTimeout(abort, isTransfer ? TRANSFER_TIMEOUT_MS : REQUEST_TIMEOUT_MS);
  signal?.addEventListener('abort', abort);
  try {
    const response = await fetch(url, { ...init, signal: controller.signal });
    await response.clone().arrayBuffer();
    return response;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}
