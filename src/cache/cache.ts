import { createHash, randomUUID } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join, sep } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { mapInBatches } from '../core/collections.js';
import { digest } from '../core/digest.js';
import { MIB } from '../core/limits.js';
import { BUILD_ID } from '../core/package.js';

/** Results by key. Any entry may vanish at any time, and a damaged one reads as absent. */
export interface Cache {
  get<T>(key: string): T | undefined;
  put(key: string, value: unknown): void;
}

export const NO_CACHE: Cache = { get: () => undefined, put: () => undefined };

const MAX_SIZE = 256 * MIB;
const CHECKSUM_LENGTH = 20;
const BLOCK_SIZE = 4096;
const SPARE_RESULTS = 1000;

/** The repository's cache, in `galley/cache` inside its git directory. */
export function repositoryCache(repository: { readonly commonDir: string } | undefined): Cache {
  return repository ? diskCache(join(repository.commonDir, 'galley', 'cache')) : NO_CACHE;
}

/** One file an entry, each put in place by a rename, so that concurrent runs see it whole or not at all. */
export function diskCache(folder: string, maxSize: number = MAX_SIZE): Cache {
  const fileOf = (key: string): string => folder + sep + digest(BUILD_ID, key);
  // Measuring the folder takes time with the size of the repository, so it waits until enough has been written. The
  // tally is a file that grows by a byte for each block that any run writes.
  const tally = join(folder, 'tally');
  const countWrite = (size: number): void => {
    appendFileSync(tally, Buffer.alloc(Math.ceil(size / BLOCK_SIZE)));
    if (statSync(tally).size * BLOCK_SIZE < maxSize / 10) return;
    rmSync(tally);
    evict(folder, maxSize * 0.9);
  };
  return {
    get: <T>(key: string) =>
      unlessDiskFails(() => {
        const file = fileOf(key);
        // Asking first is quicker than an exception, and a cold run misses every time.
        if (!existsSync(file)) return undefined;
        const bytes = readFileSync(file);
        const body = bytes.subarray(CHECKSUM_LENGTH);
        if (!checksum(key, body).equals(bytes.subarray(0, CHECKSUM_LENGTH))) return undefined;
        const now = new Date();
        unlessDiskFails(() => utimesSync(file, now, now));
        return deserialize(body) as T;
      }),
    put(key, value) {
      const body = serialize(value);
      unlessDiskFails(() => {
        const file = fileOf(key);
        const draft = `${file}.${randomUUID()}`;
        mkdirSync(folder, { recursive: true });
        writeFileSync(draft, Buffer.concat([checksum(key, body), body]));
        renameSync(draft, file);
        countWrite(CHECKSUM_LENGTH + body.length);
      });
    },
  };
}

export async function cached<T>(cache: Cache, key: string, compute: () => Promise<T>): Promise<T> {
  const known = cache.get<T>(key);
  if (known !== undefined) return known;
  const value = await compute();
  cache.put(key, value);
  return value;
}

function checksum(key: string, body: Buffer): Buffer {
  // The version is in it because one Node may not read what a newer one serialised.
  return createHash('sha1').update(process.versions.v8).update(key).update(body).digest();
}

/** Removes the entries that were used longest ago, until the rest fit. */
function evict(folder: string, size: number): void {
  const files = readdirSync(folder).flatMap((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    return stats ? [{ name, size: Math.max(stats.size, BLOCK_SIZE), used: stats.mtimeMs }] : [];
  });
  let total = 0;
  for (const file of files.sort((a, b) => b.used - a.used)) {
    total += file.size;
    if (total > size) rmSync(join(folder, file.name), { force: true, recursive: true });
  }
}

/** A full or read-only disk only makes the run slower. */
function unlessDiskFails<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) return undefined;
    throw error;
  }
}

/**
 * Many small results in one entry, since a file for each would cost more than computing them. `keyOf` must cover
 * all that `compute` looks at. Results that this call did not ask for are kept up to the same number again.
 */
export async function cachedEach<T, R>(
  cache: Cache,
  table: string,
  items: readonly T[],
  keyOf: (item: T) => string,
  compute: (item: T) => Promise<R>,
): Promise<R[]> {
  if (items.length === 0) return [];
  const known = cache.get<Map<string, R>>(table) ?? new Map<string, R>();
  const fresh = new Map<string, R>();
  const results = await mapInBatches(items, async (item) => {
    const key = keyOf(item);
    if (!known.has(key)) fresh.set(key, await compute(item));
    return [key, (fresh.get(key) ?? known.get(key)) as R] as const;
  });
  if (fresh.size > 0)
    cache.put(table, new Map([...[...known].slice(-Math.max(items.length, SPARE_RESULTS)), ...results]));
  return results.map(([, result]) => result);
}
