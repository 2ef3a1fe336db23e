import type { Config } from '../../config/schema.js';
import { globMatcher } from '../../core/globs.js';
import { foldersAbove } from '../../core/paths.js';

/** Matches the files that get no findings. A folder's name stands for all that is in it. */
export function ignoredBy({ ignore }: Config): (path: string) => boolean {
  if (ignore.length === 0) return () => false;
  const matches = globMatcher(ignore);
  const folders = new Set(ignore.map((glob) => glob.replace(/\/$/, '')));
  return (path) => matches(path) || foldersAbove(path).some((folder) => folders.has(folder));
}
