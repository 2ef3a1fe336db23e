import type { Files } from '../../asciidoc/files.js';
import { LimitError } from '../../core/errors.js';
import { bareLines } from '../../text/lines.js';

import type { ChangeView } from './rule.js';

/** A file's lines. A file that is absent, or too large to read, has none. */
export async function readLines({ files }: { readonly files: Files }, path: string): Promise<string[]> {
  try {
    return bareLines((await files.text(path))?.text ?? '');
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}

/** The lines that a file had before a change and has after it, or undefined where the change left it alone. */
export async function readBothSides(
  change: ChangeView,
  path: string,
): Promise<{ before: string[]; after: string[] } | undefined> {
  if (!change.changed.has(path)) return undefined;
  const oldPath = (await change.oldPaths()).get(path) ?? path;
  return { before: await readLines(change.base, oldPath), after: await readLines(change.head, path) };
}
