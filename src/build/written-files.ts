import type { Cache } from '../cache/cache.js';
import { blobId } from '../git/snapshot.js';
import type { FileWrite } from '../git/write.js';

// Which derived files Galley wrote itself, so that an outdated build is not taken for an edit by hand.
// Where the record is lost, the hook only saves a copy that nobody needs.

const KEY = 'written';
/** One version may be staged while a newer one is on disk. */
const VERSIONS = 4;

type Written = Map<string, string[]>;

export function rememberWritten(cache: Cache, files: readonly FileWrite[]): void {
  if (files.length === 0) return;
  const written = cache.get<Written>(KEY) ?? new Map<string, string[]>();
  for (const { path, bytes } of files) {
    written.set(path, [...new Set([blobId(bytes), ...(written.get(path) ?? [])])].slice(0, VERSIONS));
  }
  cache.put(KEY, written);
}

export function writtenByGalley(cache: Cache): (file: FileWrite) => boolean {
  const written = cache.get<Written>(KEY);
  return ({ path, bytes }) => written?.get(path)?.includes(blobId(bytes)) ?? false;
}
