import { chmodSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { GalleyError, messageOf } from '../core/errors.js';
import { diskPath } from '../git/disk.js';
import type { Repository } from '../git/repository.js';
import { blobId } from '../git/snapshot.js';
import { writeFile } from '../git/write.js';

/** Where Galley keeps its own files: in a git directory, or for a plain folder, among the user's application state. */
export function stateFolder(gitDir: string | undefined): string {
  const { XDG_STATE_HOME = '', LOCALAPPDATA = '' } = process.env;
  const parent = gitDir ?? [XDG_STATE_HOME, LOCALAPPDATA].find(isAbsolute);
  return join(parent ?? join(homedir(), '.local', 'state'), 'galley');
}

export function savedCopiesFolder(repository: Repository | undefined): string {
  return join(stateFolder(repository?.commonDir), 'saved');
}

/**
 * Keeps bytes that are about to be overwritten, and returns where. The folder is named for the content, so no
 * copy replaces another, and it is outside the cache, so none is ever evicted.
 */
export function saveCopy(repository: Repository | undefined, path: string, bytes: Buffer): string {
  const folder = join(savedCopiesFolder(repository), blobId(bytes).slice(0, 12));
  try {
    writeFile(folder, { path, bytes });
    // The original may have been private.
    chmodSync(diskPath(folder, path), 0o600);
  } catch (error) {
    throw new GalleyError(
      `${path} has content that git does not hold, and no copy could be saved in ${folder}, so nothing was written. ${messageOf(error)}`,
    );
  }
  return join(folder, path);
}
