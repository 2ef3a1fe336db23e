import { hash } from 'node:crypto';

/** A short digest of plain data, for cache keys and fingerprints. */
export function digest(...parts: readonly unknown[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 32);
}
