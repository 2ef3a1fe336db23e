import type { Attributes } from './attributes.js';
import { isInLfs } from './lfs.js';
import type { Writes } from './write.js';

/** A file that was not written. */
export interface LeftFile {
  readonly path: string;
  /** Continues "It was left as it is, since…". */
  readonly reason: string;
}

/** The name of the filter that git runs a file through, such as `lfs` or `git-crypt`. */
export function filterOf(attributes: Attributes): string | undefined {
  return typeof attributes.filter === 'string' && attributes.filter !== '' ? attributes.filter : undefined;
}

/** Whether a file has a filter other than Git LFS, so that Galley cannot tell what git would store for it. */
export function hasOtherFilter(attributes: Attributes): boolean {
  return filterOf(attributes) !== undefined && !isInLfs(attributes);
}

/** Why a filtered file cannot be committed without a work tree, or undefined for a file that has no filter. */
export function describeFilter(attributes: Attributes): string | undefined {
  if (isInLfs(attributes)) return 'it is kept in Git LFS';
  const filter = filterOf(attributes);
  return filter && `git runs it through the filter "${filter}"`;
}

/**
 * The writes that may be committed without a work tree. Only git in a user's clone can run a filter. Committing
 * such a file directly would put raw bytes over an LFS pointer, or plain text over an encrypted file.
 */
export function withoutFilteredFiles(
  snapshot: { attributes(path: string): Attributes },
  { files, removals }: Writes,
): { writes: Writes; left: LeftFile[] } {
  const left = files.flatMap(({ path }) => {
    const reason = describeFilter(snapshot.attributes(path));
    return reason ? { path, reason } : [];
  });
  const leftPaths = new Set(left.map(({ path }) => path));
  return { writes: { files: files.filter(({ path }) => !leftPaths.has(path)), removals }, left };
}
