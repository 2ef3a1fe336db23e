import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, onTestFinished } from 'vitest';
import type { Files, StandIn } from '../../github/stand-in/index.js';
import { temporaryFolder } from '../../support/repository.js';
import { App, startGitHub, type Variables } from './app.js';
import { FILES } from './sample.js';

/** One stand-in and one App for a whole file. Each test takes a repository of its own. */
export function sharedApp(variables: Variables = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'galley-app-'));
  let repositories = 0;
  const shared = {
    github: undefined as unknown as StandIn,
    app: undefined as unknown as App,
    repository: (files: Files = {}) =>
      shared.github.createRepository(`acme/manual-${++repositories}`, { ...FILES, ...files }),
    /** Waits for the action, and for all that the App does about it. */
    async after<T>(action: Promise<T>) {
      const result = await action;
      await shared.app.idle();
      return result;
    },
  };
  beforeAll(async () => {
    shared.github = await startGitHub({ rateLimits: false });
    shared.app = await new App(shared.github, dataDir, variables).start();
    await shared.app.idle();
  });
  afterEach(() => {
    shared.github.faults.clear();
    expect(shared.github.violations.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await shared.app?.stop('SIGKILL');
    await shared.github?.close();
    rmSync(dataDir, { recursive: true, force: true, maxRetries: 3 });
  });
  return shared;
}

/** A stand-in, a repository and an App that is not started yet, for one test. */
export async function ownApp(variables: Variables = {}, args?: string[]) {
  const github = await startGitHub({ rateLimits: false });
  const app = new App(github, temporaryFolder(), variables, args);
  onTestFinished(async () => {
    await app.stop('SIGKILL');
    await github.close();
    expect(github.violations).toEqual([]);
  });
  return { github, app, repo: await github.createRepository('acme/manual', FILES) };
}

/** Holds the next request of an operation. Resolves, once it has come, to the function that lets it go. */
export function hold(github: StandIn, operation: string) {
  return new Promise<() => void>((arrived) => {
    github.before(operation, () => new Promise<void>((release) => arrived(release)));
  });
}
