import { folderOf, whyUnwritable } from '../core/paths.js';
import { readOnDisk, statOnDisk } from '../git/disk.js';
import { applyWrites, whyBlocked } from '../git/write.js';
import { withCleanup } from './cleanup.js';
import { listTranscripts, type Transcript } from './list.js';
import type { RunContext } from './run-context.js';

/**
 * Puts back any recording that a program overwrites while it runs. A game that is told to keep a log of its own
 * is likely to choose the very name of one.
 */
export function protectRecordings<T>(
  { root, snapshot, config }: RunContext,
  transcripts: readonly Transcript[],
  work: () => Promise<T>,
): Promise<T> {
  const folders = new Set(transcripts.map(({ input }) => folderOf(input)));
  const paths = listTranscripts(snapshot, config)
    .map(({ recording }) => recording)
    .filter((path) => folders.has(folderOf(path)) && !whyUnwritable(path) && !whyBlocked(root, path));
  const files = paths.flatMap((path) =>
    statOnDisk(root, path) ? { path, bytes: readOnDisk(root, path) } : [],
  );
  const removals = paths.filter((path) => !statOnDisk(root, path));
  return withCleanup(work, () => applyWrites(root, { files, removals }));
}
