import { Redis } from 'ioredis';
import { messageOf } from '../../core/errors.js';
import { type CheckResult, fault, ok, warning } from './result.js';

const TOPIC = 'Redis';
const TIMEOUT_MS = 5000;

/** Whether Redis keeps the queue through a restart and when its memory is full. It writes nothing. */
export async function checkRedis(url: string): Promise<CheckResult[]> {
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: TIMEOUT_MS,
    commandTimeout: TIMEOUT_MS,
    retryStrategy: () => null,
  });
  // The promise only says that the connection closed. The event says why.
  let cause: unknown;
  redis.on('error', (error) => {
    cause ??= error;
  });
  try {
    await redis.connect();
    // Hosted services turn CONFIG off, but answer INFO.
    return judgeRedis(await redis.info());
  } catch (error) {
    // Not the URL, which may hold a password.
    const place = redis.options.path ?? `${redis.options.host}:${redis.options.port}`;
    return [
      fault(
        TOPIC,
        `Cannot use Redis at ${place}: ${messageOf(cause ?? error)}.`,
        'Start Redis, or correct REDIS_URL.',
      ),
    ];
  } finally {
    redis.disconnect();
  }
}

function judgeRedis(info: string): CheckResult[] {
  const read = (name: string): string | undefined => new RegExp(`^${name}:(\\S*)`, 'm').exec(info)?.[1];
  const [appendOnly, policy] = [read('aof_enabled'), read('maxmemory_policy')];
  const results: CheckResult[] = [];
  if (appendOnly === '0')
    results.push(
      fault(
        TOPIC,
        'It keeps no append-only file, so a restart loses jobs.',
        'Set "appendonly yes" in redis.conf.',
      ),
    );
  if (policy && policy !== 'noeviction')
    results.push(
      fault(
        TOPIC,
        `Its eviction policy is ${policy}, so it can drop jobs when its memory is full.`,
        'Set "maxmemory-policy noeviction" in redis.conf.',
      ),
    );
  if (read('cluster_enabled') === '1')
    results.push(
      fault(TOPIC, 'It is a Redis Cluster, which Galley does not support.', 'Use a single Redis server.'),
    );
  if (read('role') === 'slave')
    results.push(fault(TOPIC, 'It is a replica, which takes no writes.', 'Point REDIS_URL at the primary.'));
  if (!appendOnly || !policy)
    results.push(
      warning(
        TOPIC,
        'It does not say how it stores its data.',
        'Make sure that it has "appendonly yes" and "maxmemory-policy noeviction".',
      ),
    );
  return results.length > 0 ? results : [ok(TOPIC, 'It keeps an append-only file, and evicts nothing.')];
}
