import { createHash } from 'node:crypto';

/** A short digest of plain data, for cache keys and fingerprints. */
export function digest(...parts: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
}
