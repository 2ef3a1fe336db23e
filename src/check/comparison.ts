import { once } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { findRenames } from '../git/renames.js';
import { changedPaths } from '../git/snapshot.js';
import type { Project } from '../project/project.js';
import { bareLines } from '../text/lines.js';

/** A change: a project, and the one that it started from. */
export interface Comparison {
  readonly head: Project;
  readonly base: Project;
  /** Paths that were added, deleted or edited. */
  readonly changed: ReadonlySet<string>;
  /** The new path of each renamed file, by its old one. */
  renames(): Promise<ReadonlyMap<string, string>>;
  /** The same, the other way round. */
  oldPaths(): Promise<ReadonlyMap<string, string>>;
}

export function compare(head: Project, base: Project): Comparison {
  const renames = once(() => findRenames(base.snapshot, head.snapshot));
  return {
    head,
    base,
    changed: changedPaths(base.snapshot, head.snapshot),
    renames,
    oldPaths: once(async () => new Map([...(await renames())].map(([from, to]) => [to, from]))),
  };
}

/** A file's lines. One that is absent, or too large to read, has none. */
export async function linesOf({ files }: Project, path: string): Promise<string[]> {
  try {
    return bareLines((await files.text(path))?.text ?? '');
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}
