import { expect, onTestFinished } from 'vitest';
import { openRepository } from '../../src/git/repository.js';
import { openCommit } from '../../src/git/stored.js';
import { retryOf } from '../../src/github/failure.js';
import { connect } from '../../src/github/remote.js';
import { fetchRefs } from '../../src/github/transport.js';
import { type Fault, type Files, type Options, type StandIn, startStandIn } from './stand-in/index.js';

/** A stand-in for one test, which fails if anything was sent that GitHub would take amiss. */
export async function startGitHub(options: Options = {}) {
  const github = await startStandIn({ rateLimits: false, ...options });
  onTestFinished(async () => {
    await github.close();
    expect(github.violations).toEqual([]);
  });
  return github;
}

/** A repository on the stand-in, the App's access to it, and a bare clone. */
export async function setUp(files: Files = { 'a.txt': 'a\n' }, running?: StandIn) {
  const github = running ?? (await startGitHub());
  const name = `manual${github.repositories.size || ''}`;
  const repo = await github.createRepository(`acme/${name}`, files);
  const address = { apiUrl: github.apiUrl, owner: 'acme', repo: name };
  const remote = await connect({
    ...address,
    token: github.token({ installedOn: repo }),
    appId: github.appId,
  });
  repo.git('init', '-q', '--bare', '--template=', `../${name}.clone`);
  const clone = await openRepository(`${github.folder}/acme/${name}.clone`);
  const open = async (revision = 'main') => {
    await fetchRefs(remote, clone, ['+refs/*:refs/*']);
    return openCommit(clone, revision);
  };
  return { github, repo, address, remote, clone, open };
}

/** The operations that changed something, or tried to, while a step ran. */
export async function writesDuring(github: StandIn, step: () => Promise<unknown>) {
  const start = github.requests.length;
  await step();
  return github.requests
    .slice(start)
    .filter(({ method, operation }) => method !== 'GET' && operation !== 'git/fetch')
    .map(({ operation }) => operation);
}

/** Repeats a step as the queue does, without the waits. */
export async function persist<T>(step: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await step();
    } catch (error) {
      if (!retryOf(error) || attempt === 8) throw error;
    }
  }
}

/** Runs a scene once for each of its requests, with that request failing. Gives the count of requests. */
export async function failEachRequest(
  kind: Fault['kind'],
  prepare: (github: StandIn) => Promise<{ step: () => Promise<unknown>; verify: () => unknown }>,
) {
  const github = await startGitHub();
  for (let skip = 0; ; skip++) {
    const { step, verify } = await prepare(github);
    const fault = github.fail({ kind, skip });
    await persist(step);
    github.faults.clear();
    await verify();
    if (fault.hits === 0) return skip;
  }
}

/** The faults after which a request has been carried out. The App's tests add those that refuse it. */
export const FAULTS = ['reply-lost', 'reply-cut'] as const;
