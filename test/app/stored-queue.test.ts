import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { needProgram } from '../support/programs.js';
import { ownApp } from './support/fixture.js';
import { startRedis } from './support/redis.js';
import { expectWholeRelease } from './support/releases.js';
import { causeStoredEvents } from './support/stored-queue.js';

// The fixtures are dumps of what release 0.1.0 stored: the SQL of its queue.db, and the commands that refill Redis.

test.for(['sql', 'redis.jsonl'])(
  'the jobs that release 0.1.0 left in its queue are all done: %s',
  async (kind, context) => {
    const redis = kind === 'sql' ? undefined : await startRedis(needProgram(context, 'redis-server'));
    if (redis) onTestFinished(redis.stop);
    const { github, app, repo } = await ownApp({ REDIS_URL: redis?.url });
    // Only the stored jobs can make the App act.
    github.webhooks.muted = true;
    github.fail({ kind: 'refused', status: 404, operation: 'apps/list-installations' });
    const values = await causeStoredEvents(repo);
    const fixture = readFileSync(new URL(`fixtures/queue-0.1.0.${kind}`, import.meta.url), 'utf8');
    const dump = fixture.replace(/<([A-Z]+)>/g, (_, name) => values[name]);

    if (redis) {
      const client = new Redis(redis.url);
      for (const [command, ...args] of dump
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)))
        await client.call(command, ...args);
      await client.quit();
    } else {
      new Database(app.path('queue.db')).exec(dump);
    }

    await (await app.start()).idle();
    const annotationsOn = (sha: string) => repo.checkRun(sha)?.annotations.map(({ title }) => title);
    expect([values.RUNNING, values.WAITING, values.GROUP].map(annotationsOn)).toEqual([
      ['xref-unresolved'],
      ['trailing-whitespace'],
      ['trailing-whitespace'],
    ]);
    expectWholeRelease(repo, 'v1.0.0');
    expect(repo.read('main', 'utf8/menu.i')?.toString()).toContain('thé');
  },
);
