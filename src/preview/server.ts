import { isUtf8 } from 'node:buffer';
import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type OutgoingHttpHeaders,
  type Server,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { digest } from '../core/digest.js';
import { GalleyError, hasCode, messageOf } from '../core/errors.js';
import { encodePath } from '../core/links.js';
import { entersGitDirectory, pathFromBytes, resolvePath } from '../core/paths.js';
import { mediaTypeOf } from '../formats/html/media-types.js';
import { browserScript } from '../formats/html/site-files.js';
import { failurePage, findingsPanel, manualList, withPreview } from './pages.js';
import { EVENTS_PATH, type PreviewEvent, SCRIPT_PATH } from './protocol.js';
import type { Session } from './session.js';

const LOOPBACK = '127.0.0.1';
export const DEFAULT_PORT = 4747;
/** A page on the web can point a name of its own at the loopback address, but then it sends that name. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  // Another site's page must not load the manual's scripts or images either.
  'cross-origin-resource-policy': 'same-origin',
};

interface Reply {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;
  readonly body: string | Buffer;
}

/** Without a `port`, it takes the default one, or any free port if that is taken. */
export async function startServer(session: Session, port?: number): Promise<{ url: string; close(): void }> {
  const server = createServer((request, response) => void respond(session, request, response));
  await listen(server, port ?? DEFAULT_PORT).catch((error: unknown) => {
    if (!hasCode(error, 'EADDRINUSE', 'EACCES')) throw error;
    if (port === undefined) return listen(server, 0);
    const reason = hasCode(error, 'EACCES') ? 'needs privileges' : 'is in use';
    throw new GalleyError(`Port ${port} ${reason}. Choose another with --port, or leave that option out.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, LOOPBACK), 'listening');
}

async function respond(session: Session, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [address = '', query] = (request.url ?? '').split('?');
  let reply = refusalOf(request);
  if (!reply && address === EVENTS_PATH && request.method === 'GET')
    return streamEvents(session, new URLSearchParams(query).get('manual') ?? '', response);
  reply ??= await replyTo(session, address).catch((error: unknown) => text(500, messageOf(error)));
  response.writeHead(reply.status, { ...HEADERS, ...reply.headers }).end(reply.body);
}

function refusalOf({ headers, method }: IncomingMessage): Reply | undefined {
  if (!OWN_HOST.test(headers.host ?? ''))
    return text(403, 'The preview answers only as localhost or 127.0.0.1.');
  if (method !== 'GET' && method !== 'HEAD')
    return text(405, 'The preview can only be read.', { allow: 'GET, HEAD' });
  const isFromAnotherSite =
    headers['sec-fetch-site'] === 'cross-site' && headers['sec-fetch-mode'] !== 'navigate';
  return isFromAnotherSite ? text(403, 'Another site may link to the preview, but not load it.') : undefined;
}

async function replyTo(session: Session, address: string): Promise<Reply> {
  if (address === SCRIPT_PATH) return file('preview.js', Buffer.from(browserScript('preview')));
  if (address === '/') return frontPage(session);
  const path = resolvePath('', pathFromBytes(percentDecode(address.slice(1))));
  if (!path || entersGitDirectory(path)) return notFound();

  let source: string | undefined;
  try {
    source = await session.sourceAt(path);
  } catch {
    // Without a readable configuration there are no manuals, and the front page says why.
    return path.endsWith('.html') ? frontPage(session) : notFound();
  }
  if (source !== undefined) return manualFile(session, source, path);
  // The manual's format or its output folder may have changed.
  const successor = session.successorOf(path);
  if (successor !== undefined) return redirect(successor);
  const bytes = await session.readFile(path);
  // A page of the repository is shown, but is not trusted to read the others.
  return bytes ? file(path, bytes, { 'content-security-policy': 'sandbox' }) : notFound();
}

/** The bytes of an address, since a file's name need not be UTF-8. */
function percentDecode(address: string): Buffer {
  const bytes = address.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return Buffer.from(bytes, 'latin1');
}

async function frontPage(session: Session): Promise<Reply> {
  const { manual } = session.settings;
  if (manual !== undefined) return manualFile(session, manual, undefined);
  const routes = await session.routes().catch(() => undefined);
  if (routes?.length === 1 && routes[0]) return redirect(routes[0].mainFile);
  const page = withPreview(routes ? manualList(routes) : failurePage(), '', await eventFor(session, ''));
  return html(routes ? 200 : 500, page);
}

/** Without a `path`, leads to the manual's first page. */
async function manualFile(session: Session, source: string, path: string | undefined): Promise<Reply> {
  const view = await session.view(source);
  const event = { version: view.version, panel: findingsPanel(view) };
  const [mainFile] = view.files.keys();
  if (mainFile === undefined) return html(500, withPreview(failurePage(), source, event));
  if (path === undefined) return redirect(mainFile);
  const bytes = view.files.get(path);
  if (bytes)
    return path.endsWith('.html') ? html(200, withPreview(String(bytes), source, event)) : file(path, bytes);
  const isEntrance = path === view.route?.linkedAs || path === view.route?.folder;
  const successor = session.successorOf(path) ?? (isEntrance ? mainFile : undefined);
  return successor === undefined ? notFound() : redirect(successor);
}

/** `source` is empty for the list of manuals. */
async function eventFor(session: Session, source: string): Promise<PreviewEvent> {
  if (await session.isManual(source)) {
    const view = await session.view(source);
    return { version: view.version, panel: findingsPanel(view) };
  }
  return session.routes().then(
    (routes) => ({ version: digest(routes), panel: '' }),
    (error: unknown) => ({ version: '', panel: findingsPanel({ findings: [], error }) }),
  );
}

function streamEvents(session: Session, source: string, response: ServerResponse): void {
  response.writeHead(200, { ...HEADERS, 'content-type': 'text/event-stream' }).write('retry: 500\n\n');
  let sent: string | undefined;
  const send = async (): Promise<void> => {
    const data = JSON.stringify(await eventFor(session, source));
    if (data !== sent && !response.destroyed) response.write(`data: ${data}\n\n`);
    sent = data;
  };
  session.on('change', send);
  response.on('close', () => session.off('change', send));
  void send();
}

function text(status: number, message: string, headers: OutgoingHttpHeaders = {}): Reply {
  return {
    status,
    headers: { 'content-type': 'text/plain; charset=utf-8', ...headers },
    body: `${message}\n`,
  };
}

function notFound(): Reply {
  return text(404, 'There is no such page or file.');
}

function html(status: number, body: string): Reply {
  return { status, headers: { 'content-type': 'text/html; charset=utf-8' }, body };
}

function redirect(path: string): Reply {
  return { status: 302, headers: { location: `/${encodePath(path)}` }, body: '' };
}

/** A source file has no media type of its own, and is shown as text. */
function file(path: string, body: Buffer, headers: OutgoingHttpHeaders = {}): Reply {
  const known = mediaTypeOf(path, body);
  const type = known === 'application/octet-stream' && !body.includes(0) ? 'text/plain' : known;
  const charset = type.startsWith('text/') && isUtf8(body) ? '; charset=utf-8' : '';
  return { status: 200, headers: { 'content-type': type + charset, ...headers }, body };
}
