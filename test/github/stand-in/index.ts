import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ACTIONS_LOGIN, APP_ID, APP_LOGIN, appJwt, keys, type Permissions, Tokens } from './auth.js';
import type { Files } from './bare.js';
import { type Fault, Faults } from './faults.js';
import { installHooks } from './git-http.js';
import { listenOnLoopback } from './http.js';
import { findRoute } from './openapi.js';
import { RateLimits } from './rate-limits.js';
import { Registration } from './registration.js';
import { Repository } from './repository.js';
import { type LoggedRequest, serve } from './serve.js';
import { Webhooks } from './webhooks.js';

export type { CheckRun } from './api/checks.js';
export type { Pull } from './pull.js';
export type { Fault, Files, Repository };

export interface Options {
  /** What the App was granted, and the events that it subscribes to. */
  permissions?: Permissions;
  events?: string[];
  /** False lifts the hourly and per-minute budgets, for tests that pack a day's work into seconds. */
  rateLimits?: boolean;
}

/** A strict stand-in for GitHub on loopback. docs/contributing/github.md describes it. */
export class StandIn {
  url = '';
  apiUrl = '';
  uploadUrl = '';
  /** False leaves the digest of each asset null, as older servers do. */
  assetDigests = true;
  /** Fields to leave out of every reply, at any depth. */
  omittedFields: string[] = [];
  /** How long a new installation token is refused. */
  tokenLagMs = 0;
  /** How far GitHub's clock is ahead of this machine's, for JWTs and the `Date` header. */
  clockSkewMs = 0;
  readonly registration = new Registration();
  underWay = 0;
  readonly appId = APP_ID;
  readonly appLogin = APP_LOGIN;
  readonly jwt = appJwt;
  readonly permissions: Permissions;
  readonly events: string[];
  readonly enforcesBudgets: boolean;
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'galley-github-')));
  readonly repositories = new Map<string, Repository>();
  readonly requests: LoggedRequest[] = [];
  /** Requests that a correct client never sends. */
  readonly violations: string[] = [];
  readonly now = () => Date.now() + this.clockOffset;
  readonly tokens = new Tokens(this.now);
  readonly limits = new RateLimits(this.now);
  readonly faults = new Faults();
  readonly webhooks = new Webhooks(this);
  private readonly servers = [createServer(), createServer()];
  private readonly pending = new Set<Promise<unknown>>();
  private clockOffset = 0;
  private lastId = 100;

  constructor({ permissions, events, rateLimits = true }: Options) {
    this.permissions = permissions ?? { checks: 'write', contents: 'write', pull_requests: 'write' };
    this.events = events ?? ['pull_request', 'push', 'check_run', 'check_suite', 'merge_group'];
    this.enforcesBudgets = rateLimits;
  }

  async start() {
    installHooks(this.folder);
    // Reads the description now, so that the first request is as quick as the others.
    findRoute('GET', '/');
    const origins = this.servers.map(async (server) => {
      const origin = await listenOnLoopback(server);
      // A connection that the server closes while idle would be a fault that no test asked for.
      server.keepAliveTimeout = 0;
      server.on('request', (request, response) => this.later(serve(this, origin, request, response)));
      return origin;
    });
    [this.url, this.uploadUrl] = (await Promise.all(origins)) as [string, string];
    this.apiUrl = `${this.url}/api/v3`;
    return this;
  }

  async close() {
    for (const server of this.servers) server.close().closeAllConnections();
    await Promise.race([this.settle(), setTimeout(2000, undefined, { ref: false })]);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** The variables that point Probot here. */
  get env() {
    return {
      APP_ID: String(APP_ID),
      PRIVATE_KEY: keys().privateKey,
      WEBHOOK_SECRET: this.webhooks.secret,
      GHE_HOST: new URL(this.url).host,
      GHE_PROTOCOL: 'http',
    };
  }

  /** A repository with the files as its first commit. It sends no event. `sharing` names one whose installation covers it. */
  async createRepository(
    fullName: string,
    files?: Files,
    { installed = true, sharing }: { installed?: boolean; sharing?: Repository } = {},
  ) {
    const repository = new Repository(this, fullName);
    this.repositories.set(fullName, repository);
    if (files) await repository.push(repository.defaultBranch, files, { message: 'Start' });
    if (installed) await repository.install({ quietly: true, sharing });
    return repository;
  }

  /** A workflow's token, or with `user` a person's, or with `installedOn` the App's. */
  token(options: { permissions?: Permissions; user?: string; installedOn?: Repository } = {}) {
    const { permissions = this.permissions, user = ACTIONS_LOGIN, installedOn } = options;
    const installation = installedOn?.installation?.id;
    return this.tokens.issue({ login: installedOn ? APP_LOGIN : user, permissions, installation });
  }

  expireTokens() {
    for (const actor of this.tokens.issued.values()) actor.expires = 0;
  }

  advanceClock(milliseconds: number) {
    this.clockOffset += milliseconds;
  }

  fail = (fault: Fault) => this.faults.add(fault);
  /** Holds the next request of an operation until the action has run. */
  before = (operation: string, action: () => unknown) => this.faults.hold(operation, action);
  nextId = () => ++this.lastId;
  time = () => new Date(this.now()).toISOString().replace(/\.\d+/, '');

  /** Keeps track of work that outlasts a reply, such as sending the events that a request caused. */
  later(work: Promise<unknown>) {
    this.pending.add(work);
    work.catch((error) => this.violations.push(String(error))).finally(() => this.pending.delete(work));
  }

  /** Waits until no request is being answered and no event that one caused is being sent. */
  async settle() {
    while (this.pending.size > 0) await Promise.allSettled(this.pending);
  }

  /** Waits for a truthy value. */
  async until<T>(look: () => T | Promise<T>, timeout = 90_000) {
    for (const deadline = Date.now() + timeout; Date.now() < deadline; await setTimeout(20)) {
      const value = await look();
      if (value) return value;
    }
    const recent = this.requests.slice(-8).map(({ operation, status }) => `${operation} ${status}`);
    throw new Error([`Never came true: ${look}`, ...this.violations, 'Last requests:', ...recent].join('\n'));
  }
}

export function startStandIn(options: Options = {}) {
  return new StandIn(options).start();
}
