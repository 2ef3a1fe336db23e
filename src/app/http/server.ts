import { once } from 'node:events';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GalleyError, hasCode, messageOf } from '../../core/errors.js';

export interface Answer {
  readonly status: number;
  readonly body: string | Buffer;
  readonly headers?: OutgoingHttpHeaders;
}

export interface Route {
  readonly method: 'GET' | 'POST';
  /** Its first group, if any, is passed to `answer`. */
  readonly path: RegExp;
  answer(request: IncomingMessage, name: string): Promise<Answer>;
}

export interface Server {
  readonly url: string;
  /** Lets the requests that are under way finish, for a short while. */
  close(): Promise<void>;
}

const CLOSE_MS = 2000;

export async function listen(
  routes: readonly Route[],
  { host, port }: { readonly host: string | undefined; readonly port: number },
  onError: (error: unknown) => void,
): Promise<Server> {
  const server = createServer({ requestTimeout: 60_000 }, async (request, response) => {
    const { status, body, headers } = await route(routes, request).catch((error: unknown): Answer => {
      onError(error);
      return { status: 500, body: 'Galley could not handle this request. Its log says why.\n' };
    });
    response.writeHead(status, {
      'content-type': 'text/plain; charset=utf-8',
      'content-length': Buffer.byteLength(body),
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
      ...headers,
    });
    response.end(body);
  });
  // Longer than a proxy keeps a connection, or it would now and then send a webhook down one that is closing.
  server.keepAliveTimeout = 75_000;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const reason = hasCode(error, 'EADDRINUSE') ? 'another program has that port' : messageOf(error);
    throw new GalleyError(`Cannot listen on ${host ?? ''}:${port}: ${reason}. Choose another HOST or port.`);
  }
  const { address, family, port: bound } = server.address() as AddressInfo;
  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${bound}`,
    async close() {
      const timer = setTimeout(() => server.closeAllConnections(), CLOSE_MS);
      await once(server.close(), 'close');
      clearTimeout(timer);
    },
  };
}

async function route(routes: readonly Route[], request: IncomingMessage): Promise<Answer> {
  const path = (request.url ?? '').replace(/\/?(?:\?.*)?$/s, '');
  const found = routes.find((route) => route.path.test(path));
  if (!found) return { status: 404, body: 'Not found. Webhooks go to /api/github/webhooks.\n' };
  if (found.method !== (request.method === 'HEAD' ? 'GET' : request.method))
    return { status: 405, body: `Use ${found.method}.\n`, headers: { allow: found.method } };
  return found.answer(request, found.path.exec(path)?.[1] ?? '');
}
