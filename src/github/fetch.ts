import { once } from '../core/collections.js';
import { GalleyError, messageOf } from '../core/errors.js';

/** Node's own `fetch` ignores the proxy variables, which git obeys. Undici is loaded only where one is set. */
const loadFetch = once(async (): Promise<typeof fetch> => {
  const [httpProxy, httpsProxy] = [readProxy('http_proxy'), readProxy('https_proxy')];
  if (!httpProxy && !httpsProxy) return fetch;
  const undici = await import('undici');
  try {
    const [plain, secure] = [httpProxy, httpsProxy].map(
      // Like git, it asks for a tunnel only for HTTPS. Many proxies refuse one to any other port.
      (proxy = '') =>
        new undici.EnvHttpProxyAgent({ httpProxy: proxy, httpsProxy: proxy, proxyTunnel: false }),
    );
    const fetchByProxy = (url: string, init: object): Promise<unknown> =>
      undici.fetch(url, { ...init, dispatcher: url.startsWith('https:') ? secure : plain });
    return fetchByProxy as typeof fetch;
  } catch (error) {
    // The address is left out, since it may hold a password.
    throw new GalleyError(`Cannot use the proxy in HTTPS_PROXY or HTTP_PROXY: ${messageOf(error)}`);
  }
});

/** Git takes a bare `HOST:PORT` for an HTTP proxy. */
function readProxy(name: string): string | undefined {
  const value = (process.env[name] ?? process.env[name.toUpperCase()])?.trim();
  return value && !value.includes('://') ? `http://${value}` : value || undefined;
}

/**
 * Sends one request, through the proxy if there is one, and hands the reply to `read`. The time limit and the
 * signal cover `read` too, so that a body which stalls is an error.
 */
export async function sendRequest<T>(
  url: string,
  init: RequestInit,
  { timeoutMs, signal }: { readonly timeoutMs: number; readonly signal?: AbortSignal },
  read: (response: Response) => Promise<T>,
): Promise<T> {
  const send = await loadFetch();
  signal?.throwIfAborted();
  // On Node 20, AbortSignal.any keeps each derived signal for as long as its source lives.
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal?.reason ?? new Error('it gave no answer in time'));
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener('abort', abort);
  try {
    return await read(await send(url, { ...init, signal: controller.signal }));
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}
