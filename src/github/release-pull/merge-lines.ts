import { diffArrays } from 'diff';

/** Lines `start` to `end` of the base, counted from 0 and without `end`, become `lines`. */
interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly string[];
}

/** A diff takes quadratic time, so files that differ by more lines than this count as a conflict. */
const MAX_CHANGED_LINES = 2000;

/**
 * Merges two changes to a file line by line, and returns undefined if they conflict. It keeps every byte, in any
 * encoding in which a line ends with the byte 0x0A.
 *
 * Git also calls it a conflict when two changes only touch. In a changelog that is the usual case: a person rewords
 * an entry, and Galley adds another beside it. `allowTouching` merges those, which no option of git's does.
 */
export function mergeLines(
  base: Buffer,
  ours: Buffer,
  theirs: Buffer,
  { allowTouching }: { readonly allowTouching: boolean },
): Buffer | undefined {
  if ([base, ours, theirs].some((bytes) => bytes.includes(0))) return undefined;
  const lines = splitLines(base);
  const [ourHunks, theirHunks] = [findHunks(lines, splitLines(ours)), findHunks(lines, splitLines(theirs))];
  if (!ourHunks || !theirHunks) return undefined;

  const pieces: string[] = [];
  let previous: Hunk | undefined;
  for (const hunk of [...ourHunks, ...theirHunks].sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (previous && isSameHunk(previous, hunk)) continue;
    if (previous && collide(previous, hunk, allowTouching)) return undefined;
    pieces.push(lines.slice(previous?.end ?? 0, hunk.start).join(''), hunk.lines.join(''));
    previous = hunk;
  }
  pieces.push(lines.slice(previous?.end ?? 0).join(''));
  // One side has taken the line end from its last line, and the other has added lines after that.
  const joinsLines = pieces
    .filter(Boolean)
    .slice(0, -1)
    .some((piece) => !piece.endsWith('\n'));
  return joinsLines ? undefined : Buffer.from(pieces.join(''), 'latin1');
}

function splitLines(bytes: Buffer): string[] {
  return bytes.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function findHunks(base: string[], changed: string[]): Hunk[] | undefined {
  const parts = diffArrays(base, changed, { maxEditLength: MAX_CHANGED_LINES });
  if (!parts) return undefined;
  const hunks: Hunk[] = [];
  let position = 0;
  for (const { added, removed, value } of parts) {
    const end = added ? position : position + value.length;
    if (added || removed) {
      const open = hunks.at(-1)?.end === position ? hunks.pop() : undefined;
      hunks.push({
        start: open?.start ?? position,
        end,
        lines: [...(open?.lines ?? []), ...(added ? value : [])],
      });
    }
    position = end;
  }
  return hunks;
}

function isSameHunk(a: Hunk, b: Hunk): boolean {
  return a.start === b.start && a.end === b.end && a.lines.join('') === b.lines.join('');
}

function collide(first: Hunk, second: Hunk, allowTouching: boolean): boolean {
  if (second.start !== first.end) return second.start < first.end;
  // Where both add the same line, they are two versions of one change, and taking both would double it.
  const added = new Set(first.lines.filter((line) => line.trim() !== ''));
  return !allowTouching || second.lines.some((line) => added.has(line));
}
