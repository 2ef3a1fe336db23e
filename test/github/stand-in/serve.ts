import type { IncomingMessage, ServerResponse } from 'node:http';
import { messageOf } from '../../../src/core/errors.js';
import { apps } from './api/apps.js';
import { assets } from './api/assets.js';
import { checks } from './api/checks.js';
import { gitData } from './api/git-data.js';
import type { Operations } from './api/operation.js';
import { pages } from './api/pages.js';
import { pulls } from './api/pulls.js';
import { releases } from './api/releases.js';
import { type Actor, allows } from './auth.js';
import type { Fault } from './faults.js';
import { gitRoute, serveGit } from './git-http.js';
import { found, Refusal, type Reply, readBody, Violation } from './http.js';
import type { StandIn } from './index.js';
import { lfsRoute, serveLfs, serveLfsObject } from './lfs.js';
import { findRoute, type Route, validateRequest } from './openapi.js';
import { isWebPage, serveWebPage } from './registration.js';

const OPERATIONS: Operations = { ...apps, ...assets, ...checks, ...gitData, ...pages, ...pulls, ...releases };

const NOBODY: Actor = { login: 'nobody', permissions: {} };

export interface LoggedRequest {
  method: string;
  path: string;
  /** An id from the OpenAPI description, `git/fetch` or `git/push`. */
  operation: string;
  status?: number;
  body?: any;
  fault?: Fault;
}

/** Answers one request to the API, the upload host or git, with any fault that is due. */
export async function serve(
  github: StandIn,
  origin: string,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const url = new URL(request.url!, origin);
  const method = request.method!;
  const git = gitRoute(url);
  const lfs = lfsRoute(url);
  const route = git || lfs ? undefined : findRoute(method, url.pathname.replace(/^\/api\/v3/, ''));
  const entry: LoggedRequest = {
    method,
    path: request.url!,
    operation: (git ?? lfs ?? route)?.id ?? 'unknown',
  };
  const bytes = await readBody(request).catch(() => undefined);
  // The client went away in mid-request.
  if (!bytes) return;
  github.requests.push(entry);
  github.underWay++;

  const answer = async () => {
    entry.fault = await github.faults.meet(entry.operation, entry.path);
    if (isWebPage(url)) return serveWebPage(github, url, method, bytes);
    if (lfs?.id === 'lfs/download') return serveLfsObject(github, url, request.headers);
    if (request.headersDistinct.authorization?.[1])
      throw new Violation(400, 'Duplicate header: "Authorization"');
    const actor =
      route?.id === 'apps/create-from-manifest'
        ? NOBODY
        : github.tokens.actorOf(request.headers.authorization, github.clockSkewMs);
    admit(github, actor, entry);
    if (lfs) return serveLfs(reach(github, actor, lfs.fullName), bytes);
    if (git) return serveGit(reach(github, actor, git.fullName), actor, request, url, bytes);
    return serveApi(github, actor, route, { entry, url, bytes, headers: request.headers });
  };
  const reply = await answer().catch((error) => refuse(github, entry, error));
  github.underWay--;
  entry.status = reply.status;
  send(github, response, reply, entry.fault);
}

function admit({ limits, enforcesBudgets, underWay }: StandIn, actor: Actor, entry: LoggedRequest) {
  const { method, path, fault, operation } = entry;
  const sender = `${actor.login} ${actor.installation}`;
  const isGit = ['git/fetch', 'git/push', 'lfs/batch'].includes(operation);
  if (fault?.kind === 'refused') throw new Refusal(fault.status ?? 502, 'Server Error');
  // Git shows its caller no headers, so that one cannot be held to a retry-after.
  if (isGit && fault?.kind === 'rate-limited') throw new Refusal(429, 'Too Many Requests');
  if (isGit) return;
  limits.assertWaited(`${sender} ${method} ${path}`);
  if (fault?.kind === 'rate-limited')
    throw limits.refuse(`${sender} ${method} ${path}`, fault.retryAfter ?? 1, fault.status);
  if (enforcesBudgets) limits.charge(sender, method, underWay, { pointsOnly: actor.isApp });
}

/** A repository that a token does not cover seems not to exist. */
function reach(github: StandIn, actor: Actor, fullName: string) {
  const repo = found(github.repositories.get(fullName));
  const isCovered = actor.installation === undefined || actor.installation === repo.installation?.id;
  const isInScope = isCovered && (actor.repositories?.includes(repo.id) ?? true);
  if (isInScope && actor.installation !== undefined && repo.installation?.suspended_at)
    throw new Refusal(403, 'This installation has been suspended');
  return found(isInScope ? repo : undefined);
}

function serveApi(
  github: StandIn,
  actor: Actor,
  route: Route | undefined,
  {
    entry,
    url,
    bytes,
    headers,
  }: { entry: LoggedRequest; url: URL; bytes: Buffer; headers: IncomingMessage['headers'] },
) {
  if (!route) throw new Violation(404, 'GitHub has no such route');
  const base = route.id === 'repos/upload-release-asset' ? github.uploadUrl : github.apiUrl;
  if (!url.href.startsWith(`${base}/`)) throw new Violation(404, `This route is served at ${base}`);
  if (!headers['user-agent']) throw new Violation(403, 'A request needs a User-Agent');
  const [permission, handle] = OPERATIONS[route.id] ?? [];
  if (!permission || !handle) throw new Violation(501, 'The stand-in does not serve this operation');
  if ((permission === 'app') !== Boolean(actor.isApp))
    throw new Violation(401, permission === 'app' ? 'This needs a JWT' : 'A JWT cannot do this');

  const { params, body } = validateRequest(route, url, bytes);
  entry.body = body;
  const repo = params.repo && reach(github, actor, `${params.owner}/${params.repo}`);
  if (permission.includes(':') && !allows(actor.permissions, permission))
    throw new Refusal(403, 'Resource not accessible by integration', {
      headers: { 'x-accepted-github-permissions': permission.replace(':', '=') },
    });
  if (repo?.archived && entry.method !== 'GET')
    throw new Refusal(403, 'Repository was archived so is read-only.');
  const breaksOff = entry.fault?.kind === 'starter';
  return handle({ github, repo, actor, url, params, body, bytes, headers, breaksOff });
}

function refuse(github: StandIn, { method, path }: LoggedRequest, error: unknown): Reply {
  const message = messageOf(error);
  if (error instanceof Violation || !(error instanceof Refusal))
    github.violations.push(`${method} ${path}: ${message}`);
  if (!(error instanceof Refusal)) return { status: 500, body: { message } };
  const challenge = error.status === 401 ? { 'www-authenticate': 'Basic realm="GitHub"' } : undefined;
  const { errors, headers } = error.extra;
  return { status: error.status, body: { message, errors }, headers: { ...challenge, ...headers } };
}

function send(github: StandIn, response: ServerResponse, { status, body, headers }: Reply, fault?: Fault) {
  if (fault?.kind === 'reply-lost') return void response.destroy();
  const omit = (key: string, value: unknown) => (github.omittedFields.includes(key) ? undefined : value);
  const bytes = Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body, omit) ?? '');
  const type = 'application/json; charset=utf-8';
  const date = new Date(Date.now() + github.clockSkewMs).toUTCString();
  response.writeHead(status, { date, 'content-type': type, 'content-length': bytes.length, ...headers });
  if (fault?.kind === 'reply-cut')
    response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy());
  else response.end(bytes);
}
