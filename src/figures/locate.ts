// Asciidoctor tells an extension the lines of a block, but not where they are. They are looked up by their text.
import type { SourceLine } from '../asciidoc/source-line.js';

/** Tables and lists lose blank lines and comments on the way, so those are not compared. */
function isSignificant(text: string): boolean {
  return !/^\s*(?:\/\/.*)?$/.test(text);
}

/** A line may have lost its indentation or an escape. */
function isSameLine(written: string, read: string): boolean {
  return written === read || written.replace(/[\s\\]/g, '') === read.replace(/[\s\\]/g, '');
}

/**
 * The origin of each line of a block. The search goes back from `end`, or forward from `start`, among the lines that
 * have been read. If the block is not found, all its lines are placed at `fallback`.
 */
export function locateLines(
  lines: readonly SourceLine[],
  block: readonly string[],
  fallback: SourceLine,
  start?: number,
): SourceLine[] {
  const wanted = block.filter(isSignificant);

  function matchAt(first: number): number[] | undefined {
    const found: number[] = [];
    for (let index = first; index < lines.length && found.length < wanted.length; index++) {
      const text = lines[index]?.text ?? '';
      if (isSameLine(text, wanted[found.length] ?? '')) found.push(index);
      else if (index === first || isSignificant(text)) return undefined;
    }
    return found.length === wanted.length ? found : undefined;
  }

  let found: number[] | undefined;
  const direction = start === undefined ? -1 : 1;
  for (
    let index = start ?? lines.length - 1;
    !found && index >= 0 && index < lines.length;
    index += direction
  )
    found = matchAt(index);
  let next = 0;
  return block.map((text) => {
    const index = found?.[isSignificant(text) ? next++ : Math.max(0, next - 1)];
    return { ...((index !== undefined && lines[index]) || fallback), text };
  });
}

/** Whether a line is what Asciidoctor leaves in the place of an include that could not be read. */
export function isUnreadInclude(text: string): boolean {
  return /^Unresolved directive in .* - include::|^link:.*\[role=include\]$/.test(text);
}
