import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packagePath } from '../../../src/core/package.js';
import { type Options, type StandIn, startStandIn } from '../../github/stand-in/index.js';
import { freePort } from './redis.js';

// Free of vitest, since the demo and the soak use it too.

export type Variables = Record<string, string | undefined>;

/** A stand-in that grants what app.yml asks for, and no more. */
export function startGitHub(options: Options = {}) {
  const manifest = parse(readFileSync(packagePath('app.yml'), 'utf8'));
  return startStandIn({
    permissions: manifest.default_permissions,
    events: manifest.default_events,
    ...options,
  });
}

/** The real `galley serve` or `galley worker`, as a process of its own that knows only the stand-in. */
export class App {
  /** Both streams. */
  log = '';
  stdout = '';
  url = '';
  program = packagePath('dist/galley.cjs');
  private child?: ReturnType<typeof spawn>;
  private ended: Promise<unknown[]> = Promise.resolve([]);

  constructor(
    readonly github: Pick<StandIn, 'env' | 'until' | 'settle'> & {
      webhooks: { url?: string; deliveries: unknown[] };
    },
    readonly dataDir: string,
    readonly variables: Variables = {},
    readonly args = ['serve'],
  ) {}

  get pid() {
    return this.child!.pid!;
  }

  async start() {
    this.url ||= `http://127.0.0.1:${await freePort()}`;
    const { port } = new URL(this.url);
    const env = {
      PATH: process.env.PATH,
      GIT_CONFIG_GLOBAL: '/dev/null',
      GIT_CONFIG_NOSYSTEM: '1',
      ...this.github.env,
      ...{ HOST: '127.0.0.1', PORT: port, GALLEY_WORKER_PORT: port },
      ...{ GALLEY_DATA_DIR: this.dataDir, GALLEY_PUBLIC_URL: this.url },
      ...this.variables,
    };
    const child = spawn(process.execPath, [this.program, ...this.args], { env });
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        this.log += chunk;
      });
    }
    child.stdout.on('data', (chunk) => {
      this.stdout += chunk;
    });
    this.child = child;
    this.ended = once(child, 'exit');
    if (this.args[0] === 'serve') this.github.webhooks.url = `${this.url}/api/github/webhooks`;
    await this.github.until(async () => {
      if (child.exitCode !== null) throw new Error(`The App ended with ${child.exitCode}:\n${this.log}`);
      return (await fetch(`${this.url}/healthz`).catch(() => undefined))?.ok;
    });
    return this;
  }

  /** Gives the exit status. */
  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child?.kill(signal);
    return (await this.ended)[0];
  }

  /** The sum of the samples that start like this. */
  async metric(start: string) {
    const lines = (await (await fetch(`${this.url}/metrics`)).text()).split('\n');
    return lines
      .filter((line) => line.startsWith(start))
      .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  }

  /** Waits until the queue is empty, and the events that its jobs caused have been through it too. */
  async idle(timeout?: number) {
    const { github } = this;
    const isIdle = async () => {
      const sent = github.webhooks.deliveries.length;
      if ((await this.metric('galley_jobs_stored')) !== 0) return false;
      await github.settle();
      return github.webhooks.deliveries.length === sent;
    };
    await github.until(isIdle, timeout).catch((error) => {
      throw new Error(`${error.message}\n${this.log.slice(-3000)}`);
    });
  }

  path = (...names: string[]) => join(this.dataDir, ...names);
}
