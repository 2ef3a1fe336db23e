import { join } from 'node:path';
import { Redis } from 'ioredis';
import Database from 'libsql';
import { describe, expect, onTestFinished, type TestContext, test, vi } from 'vitest';
import type { Job } from '../../src/app/job.js';
import { type Attempt, openQueue } from '../../src/app/queue.js';
import { embeddedStore } from '../../src/app/store/embedded.js';
import { redisStore } from '../../src/app/store/redis.js';
import { needProgram } from '../support/programs.js';
import { temporaryFolder } from '../support/repository.js';
import { freePort, startRedis } from './support/redis.js';

const rethrow = (error: unknown) => {
  throw error;
};
const redisOptions = { prefix: 'galley', previewBudget: 100, onError: rethrow };

const BACKENDS = {
  async embedded() {
    const folder = temporaryFolder();
    return {
      open: async () => embeddedStore(folder, rethrow),
      setVersion: async (version: number) =>
        void new Database(join(folder, 'queue.db')).exec(`PRAGMA user_version = ${version}`),
    };
  },
  async redis(context: TestContext) {
    const { url, stop } = await startRedis(needProgram(context, 'redis-server'));
    onTestFinished(stop);
    return {
      open: () => redisStore({ url, ...redisOptions }),
      async setVersion(version: number) {
        const redis = new Redis(url);
        await redis.set('galley:schema', version);
        await redis.quit();
      },
    };
  },
};

type Backend = Awaited<ReturnType<(typeof BACKENDS)['redis']>>;

async function start(backend: Backend) {
  const store = await backend.open();
  const queue = openQueue(store);
  let closing: Promise<void> | undefined;
  const close = (graceMs = 0) => {
    closing ??= queue.stop(graceMs).then(() => store.close());
    return closing;
  };
  onTestFinished(() => close());
  return { ...queue, store, close, drained: () => until(async () => (await store.jobs.size()) === 0) };
}

const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
const repository = (id: number) => ({ installation: 1, id, owner: 'acme', repo: `r${id}` });
const pull = (id: number, number: number, sha = 'a'): Job => ({
  kind: 'pull',
  repository: repository(id),
  number,
  sha,
});
const nameOf = (job: any) => `${job.repository.id}#${job.number ?? job.tag}@${job.sha}`;

/** Logs each attempt, and holds them all until `release`. */
function gate() {
  const log: string[] = [];
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const attempt: Attempt = async ({ job }, signal) => {
    log.push(nameOf(job));
    await Promise.race([released, new Promise((_, reject) => signal.addEventListener('abort', reject))]);
    return undefined;
  };
  return { log, release, attempt };
}

describe.each(Object.entries(BACKENDS))('the %s queue', (_, createBackend) => {
  test('keeps a job from one run of the App to the next', async (context) => {
    const backend = await createBackend(context);
    const first = await start(backend);
    await first.add(pull(1, 1));
    await first.close();
    const [second, { log, release, attempt }] = [await start(backend), gate()];
    release();
    await second.work(attempt, 2);
    await second.drained();
    expect(log).toEqual(['1#1@a']);
  });

  test('runs one job of a key at a time, and only the newest of those that waited', async (context) => {
    const [queue, { log, release, attempt }] = [await start(await createBackend(context)), gate()];
    await queue.work(attempt, 4);
    await queue.add(pull(1, 1, 'a'));
    await until(() => log.length === 1);
    for (const sha of ['b', 'c', 'd']) await queue.add(pull(1, 1, sha));
    await queue.add(pull(2, 1));
    await until(() => log.length === 2);
    release();
    await queue.drained();
    expect(log).toEqual(['1#1@a', '2#1@a', '1#1@d']);
  });

  test('lets no repository starve another', async (context) => {
    const [queue, { log, release, attempt }] = [await start(await createBackend(context)), gate()];
    for (let number = 1; number <= 30; number++) await queue.add(pull(1, number));
    await queue.add(pull(2, 1));
    await queue.add(pull(3, 1));
    release();
    await queue.work(attempt, 1);
    await queue.drained();
    expect(log).toHaveLength(32);
    expect(log.slice(0, 3)).toEqual(['1#1@a', '2#1@a', '3#1@a']);
  });

  test("checks a pull request during its repository's release, and releases one tag at a time", async (context) => {
    const [queue, { log, release, attempt }] = [await start(await createBackend(context)), gate()];
    for (const tag of ['v1', 'v2'])
      await queue.add({ kind: 'tag', repository: repository(1), tag, sha: 'a' });
    await queue.add(pull(1, 1));
    await queue.work(attempt, 4);
    await until(() => log.length === 2);
    expect(log.toSorted()).toEqual(['1#1@a', '1#v1@a']);
    release();
    await queue.drained();
    expect(log).toHaveLength(3);
  });

  test('retries a job, counts its attempts, and keeps what it asked to be kept', async (context) => {
    const queue = await start(await createBackend(context));
    const seen: unknown[] = [];
    const failure = { kind: 'known', message: 'No.' } as const;
    await queue.work(async (entry) => {
      seen.push([entry.attempts, entry.failure]);
      return [{ delayMs: 20 }, { delayMs: 20, failure }][entry.attempts - 1];
    }, 1);
    await queue.add(pull(1, 1));
    await queue.drained();
    expect(seen).toEqual([
      [1, undefined],
      [2, undefined],
      [3, failure],
    ]);
  });

  test('makes neither a newer head nor another pull request wait for a retry', async (context) => {
    const queue = await start(await createBackend(context));
    const log: string[] = [];
    await queue.work(async ({ job, attempts }) => {
      log.push(`${nameOf(job)} ${attempts}`);
      return nameOf(job) === '1#1@a' ? { delayMs: 3600_000 } : undefined;
    }, 1);
    await queue.add(pull(1, 1, 'a'));
    await queue.add(pull(1, 2));
    await until(() => log.length === 2);
    await queue.add(pull(1, 1, 'b'));
    await queue.drained();
    expect(log).toEqual(['1#1@a 1', '1#2@a 1', '1#1@b 1']);
  });

  test('interrupts a job at shutdown, and resumes it at no cost in attempts', async (context) => {
    const backend = await createBackend(context);
    const [first, { log, attempt }] = [await start(backend), gate()];
    await first.work(attempt, 1);
    await first.add(pull(1, 1));
    await until(() => log.length === 1);
    await first.close();
    const second = await start(backend);
    const attempts: number[] = [];
    await second.work(async (entry) => void attempts.push(entry.attempts), 1);
    await second.drained();
    expect(attempts).toEqual([1]);
  });

  test('lets a job finish within the grace', async (context) => {
    const backend = await createBackend(context);
    const [first, { log, release, attempt }] = [await start(backend), gate()];
    await first.work(attempt, 1);
    await first.add(pull(1, 1));
    await until(() => log.length === 1);
    const closing = first.close(60_000);
    release();
    await closing;
    expect(await (await start(backend)).store.jobs.size()).toBe(0);
  });

  test('keeps notes and previews', async (context) => {
    const { notes, previews } = (await start(await createBackend(context))).store;
    await notes.set('tags', ['v1', 'é']);
    await previews.put('ab12', Buffer.of(0, 255));
    expect([await notes.get('tags'), await previews.get('ab12')]).toEqual([['v1', 'é'], Buffer.of(0, 255)]);
    await notes.delete('tags');
    expect([await notes.get('tags'), await previews.get('cd34')]).toEqual([undefined, undefined]);
  });

  test('refuses a queue that a newer Galley wrote', async (context) => {
    const backend = await createBackend(context);
    await backend.setVersion(2);
    await expect(backend.open()).rejects.toThrow('has schema version 2, and this Galley reads version 1');
  });
});

test('two processes on Redis share the lanes, and never run one lane at once', async (context) => {
  const backend = await BACKENDS.redis(context);
  const queues = [await start(backend), await start(backend)];
  const [busy, done, overlaps] = [new Set<string>(), [] as string[], [] as string[]];
  const workers = new Set<unknown>();
  for (const queue of queues) {
    await queue.work(async ({ lane, job }) => {
      if (busy.has(lane)) overlaps.push(lane);
      busy.add(lane);
      workers.add(queue);
      await until(() => workers.size === 2);
      await new Promise((resolve) => setTimeout(resolve, 3));
      busy.delete(lane);
      return void done.push(nameOf(job));
    }, 2);
  }
  for (let number = 0; number < 60; number++) await queues[number % 2]!.add(pull(number % 3, number));
  await queues[0]!.drained();
  expect([overlaps, done.length, new Set(done).size]).toEqual([[], 60, 60]);
});

test('Redis drops the oldest previews beyond its budget', async (context) => {
  const { previews } = (await start(await BACKENDS.redis(context))).store;
  for (const id of ['a', 'b', 'c']) await previews.put(id, Buffer.alloc(40));
  expect(await Promise.all(['a', 'b', 'c'].map(async (id) => (await previews.get(id))?.length))).toEqual([
    undefined,
    40,
    40,
  ]);
});

test('an unreachable Redis is named, without its password', async () => {
  const port = await freePort();
  const opening = redisStore({ url: `redis://:hunter2@127.0.0.1:${port}`, ...redisOptions });
  await expect(opening).rejects.toThrow(
    `Cannot use Redis at 127.0.0.1:${port}: connect ECONNREFUSED 127.0.0.1:${port}. Check REDIS_URL.`,
  );
});
