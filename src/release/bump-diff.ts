import { structuredPatch } from 'diff';
import type { Project } from '../project/project.js';
import { isBinary } from '../text/decode.js';
import { decodeIn } from './versions/text-edits.js';

/** The search is quadratic in the edits. A manual that was built with another tool can differ in every line. */
const MAX_EDITS = 2000;

/** The lines of one file's unified diff, as text to read. A side is undefined where the file does not exist. */
export async function writeDiff(
  project: Project,
  path: string,
  before: Buffer | undefined,
  after: Buffer | undefined,
): Promise<string[]> {
  const [from, to] = [before ? `a/${path}` : '/dev/null', after ? `b/${path}` : '/dev/null'];
  if ([before, after].some((bytes) => bytes && isBinary(bytes)))
    return [`Binary files ${from} and ${to} differ`];
  const textOf = async (bytes: Buffer | undefined): Promise<string> =>
    bytes ? (await decodeIn(project, path, bytes)).text.replace(/\r\n?/g, '\n') : '';
  const options = { context: 3, maxEditLength: before && after ? MAX_EDITS : Infinity };
  const patch = structuredPatch(
    from,
    to,
    await textOf(before),
    await textOf(after),
    undefined,
    undefined,
    options,
  );
  if (!patch) return [`Files ${from} and ${to} differ in more than ${MAX_EDITS} lines`];
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  const hunks = patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
  return [`--- ${from}`, `+++ ${to}`, ...hunks];
}
