import { join } from 'node:path';
import type { Repository } from '../git/repository.js';
import { blobId } from '../git/snapshot.js';
import { writeFile } from '../git/write.js';

/**
 * Keeps bytes that are about to be overwritten, and returns where. The folder is named for the content, so no
 * copy replaces another, and it is outside the cache, so none is ever evicted.
 */
export function saveCopy(repository: Repository, path: string, bytes: Buffer): string {
  const folder = join(repository.commonDir, 'galley', 'saved', blobId(bytes).slice(0, 12));
  writeFile(folder, { path, bytes });
  return join(folder, path);
}
