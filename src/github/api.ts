import type { ProbotOctokit } from 'probot';
import { type Credential, withToken } from './credential.js';
import { hasStatus, RateLimitError, retryOf } from './failure.js';
import { sendRequest } from './fetch.js';
import { GITHUB } from './limits.js';

export type Api = ProbotOctokit;

export interface ApiAccess {
  readonly apiUrl: string;
  readonly token: Credential;
  readonly signal?: AbortSignal;
  /** Shared by the clients that spend one budget of requests. Once one is told to wait, none sends anything. */
  readonly pause?: { until: number };
}

/**
 * A client that sends each request once. Probot's own client sends a failed POST again, which doubles comments
 * and releases, and it sleeps through rate limits. Galley repeats the whole step, which reads before it writes.
 */
export async function openApi({
  apiUrl,
  token,
  signal,
  pause,
}: Omit<ApiAccess, 'token'> & Partial<Pick<ApiAccess, 'token'>>): Promise<Api> {
  const { ProbotOctokit } = await import('probot');
  const api = new ProbotOctokit({
    baseUrl: apiUrl.replace(/\/+$/, ''),
    userAgent: 'galley',
    authStrategy: undefined,
    retry: { enabled: false },
    throttle: { enabled: false },
    request: { fetch: (url: string, init: RequestInit) => fetchWithBody(url, init, signal) },
  });
  if (pause) {
    api.hook.before('request', () => {
      const leftMs = pause.until - Date.now();
      if (leftMs > 0) throw new RateLimitError(leftMs);
    });
    api.hook.error('request', (error) => {
      const { rateLimited, afterMs = 0 } = retryOf(error) ?? {};
      if (rateLimited) pause.until = Math.max(pause.until, Date.now() + afterMs);
      throw error;
    });
  }
  if (token === undefined) return api;
  api.hook.wrap('request', (request, options) => {
    const send = (value: string): ReturnType<typeof request> => {
      options.headers.authorization = `Bearer ${value}`;
      return request(options);
    };
    return withToken(token, send, (error) => hasStatus(error, 401), signal);
  });
  return api;
}

/** Octokit takes a reply that breaks off for an empty reply. Reading the body here makes that an error. */
function fetchWithBody(url: string, init: RequestInit, signal?: AbortSignal): Promise<Response> {
  const isTransfer = Buffer.isBuffer(init.body) || url.includes('/releases/assets/');
  const timeoutMs = isTransfer ? GITHUB.transferTimeoutMs : GITHUB.requestTimeoutMs;
  return sendRequest(url, init, { timeoutMs, signal }, async (response) => {
    await response.clone().arrayBuffer();
    return response;
  });
}
