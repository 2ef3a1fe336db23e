import { Redis } from 'ioredis';
import { GalleyError, messageOf } from '../../core/errors.js';
import { createBullScheduler } from './bull-scheduler.js';
import {
  assertSchema,
  type Entry,
  type JobTable,
  type KeyValueStore,
  PREVIEW_LIFETIME_MS,
  type PreviewStore,
  SCHEMA_VERSION,
  type Store,
} from './store.js';

interface RedisOptions {
  readonly url: string;
  /** Starts every key, so that several Apps can share one Redis. */
  readonly prefix: string;
  /** Bytes of previews to keep. */
  readonly previewBudget: number;
  readonly onError: (error: unknown) => void;
}

/** GitHub waits 10 s for a webhook's answer, and should hear of a failure before that. */
const COMMAND_TIMEOUT_MS = 5000;

/** The store that several machines share. */
export async function redisStore({ url, prefix, previewBudget, onError }: RedisOptions): Promise<Store> {
  const redis = new Redis(url, { lazyConnect: true, commandTimeout: COMMAND_TIMEOUT_MS });
  await connect(redis, prefix);
  redis.on('error', onError);
  const turns = createBullScheduler(redis, prefix, onError);
  return {
    jobs: jobTable(redis, prefix),
    turns,
    notes: noteTable(redis, `${prefix}:notes`),
    previews: previewStore(redis, prefix, previewBudget),
    async close() {
      await turns.close();
      redis.disconnect();
    },
  };
}

async function connect(redis: Redis, prefix: string): Promise<void> {
  // Not the URL, which may hold a password.
  const place = `Redis at ${redis.options.path ?? `${redis.options.host}:${redis.options.port}`}`;
  // The promise only says that the connection closed. The event says why.
  let cause: unknown;
  redis.once('error', (error) => {
    cause = error;
  });
  try {
    await redis.connect();
    await redis.set(`${prefix}:schema`, SCHEMA_VERSION, 'NX');
    assertSchema(Number(await redis.get(`${prefix}:schema`)), place);
  } catch (error) {
    redis.disconnect();
    if (error instanceof GalleyError) throw error;
    throw new GalleyError(`Cannot use ${place}: ${messageOf(cause ?? error)}. Check REDIS_URL.`);
  }
}

// KEYS: the hash of entries, and the lane's keys by due time. ARGV: key, id, due time, entry.
const PUT = `redis.call('HSET', KEYS[1], ARGV[1], ARGV[4]) redis.call('ZADD', KEYS[2], ARGV[3], ARGV[1])`;
const REMOVE = `redis.call('HDEL', KEYS[1], ARGV[1]) redis.call('ZREM', KEYS[2], ARGV[1])`;
const FIRST = `local key = redis.call('ZRANGE', KEYS[2], 0, 0)[1] return key and redis.call('HGET', KEYS[1], key)`;
const ifCurrent = (script: string): string =>
  `local old = redis.call('HGET', KEYS[1], ARGV[1]) if old and cjson.decode(old).id == ARGV[2] then ${script} end`;

function jobTable(redis: Redis, prefix: string): JobTable {
  const table = `${prefix}:jobs`;
  const run = (script: string, lane: string, ...values: (string | number)[]): Promise<unknown> =>
    redis.eval(script, 2, table, `${prefix}:lane:${lane}`, ...values);
  const writer =
    (script: string) =>
    async (entry: Entry): Promise<void> =>
      void (await run(script, entry.lane, entry.key, entry.id, entry.dueAt, JSON.stringify(entry)));
  return {
    put: writer(PUT),
    update: writer(ifCurrent(PUT)),
    remove: writer(ifCurrent(REMOVE)),
    first: async (lane) => parse<Entry>(await run(FIRST, lane)),
    lanes: async () => [
      ...new Set((await redis.hvals(table)).map((text) => (JSON.parse(text) as Entry).lane)),
    ],
    size: () => redis.hlen(table),
  };
}

function noteTable(redis: Redis, table: string): KeyValueStore {
  return {
    get: async (name) => parse(await redis.hget(table, name)),
    set: async (name, value) => void (await redis.hset(table, name, JSON.stringify(value))),
    delete: async (name) => void (await redis.hdel(table, name)),
  };
}

/** Previews are here too, because the machine that renders one need not be the one that serves it. */
function previewStore(redis: Redis, prefix: string, budget: number): PreviewStore {
  // Each member is `ID SIZE`, and its score is when it expires.
  const index = `${prefix}:previews`;
  const keyOf = (id: string): string => `${prefix}:preview:${id}`;
  return {
    async put(id, page) {
      await redis.zadd(index, Date.now() + PREVIEW_LIFETIME_MS, `${id} ${page.length}`);
      await redis.set(keyOf(id), page, 'PX', PREVIEW_LIFETIME_MS);
      await redis.zremrangebyscore(index, 0, Date.now());
      let total = 0;
      for (const member of await redis.zrevrange(index, 0, -1)) {
        const [old = '', size] = member.split(' ');
        total += Number(size);
        if (total > budget) await redis.multi().del(keyOf(old)).zrem(index, member).exec();
      }
    },
    delete: async (id) => void (await redis.del(keyOf(id))),
    get: async (id) => (await redis.getBuffer(keyOf(id))) ?? undefined,
  };
}

function parse<T>(text: unknown): T | undefined {
  return typeof text === 'string' ? (JSON.parse(text) as T) : undefined;
}
