import type { Cache } from '../cache/cache.js';

/**
 * Gives a cache for each build of a long-running process. It keeps in memory what the previous build used, so only
 * a manual whose inputs changed is rendered again. What a build does not use is dropped, so memory stays level.
 */
export function createRecentCaches(stored: Cache): () => Cache {
  let latest = new Map<string, unknown>();
  return () => {
    const [previous, used] = [latest, new Map<string, unknown>()];
    latest = used;
    return {
      get<T>(key: string) {
        const value = used.get(key) ?? previous.get(key) ?? stored.get(key);
        used.set(key, value);
        return value as T | undefined;
      },
      put(key, value) {
        used.set(key, value);
        stored.put(key, value);
      },
    };
  };
}
