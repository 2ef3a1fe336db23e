import type { TokenKind } from '../config/highlight-names.js';
import type { Token } from './tokens.js';

/** A leaf of a block's inline content. One with no text, such as a callout, only keeps its place. */
export interface Piece {
  readonly text: string;
}

/** As much of a piece as lies in one line and one token. */
export interface Run<T extends Piece> {
  readonly text: string;
  readonly piece: T;
  readonly kind: TokenKind | undefined;
}

/** Cuts the pieces at each line end and at the edges of the tokens of their joined text. */
export function cutIntoLines<T extends Piece>(pieces: readonly T[], tokens: readonly Token[]): Run<T>[][] {
  let line: Run<T>[] = [];
  const lines = [line];
  let position = 0;
  let next = 0;
  for (const piece of pieces) {
    if (!piece.text) line.push({ text: '', piece, kind: undefined });
    for (const [index, part] of piece.text.split('\n').entries()) {
      if (index > 0) {
        line = [];
        lines.push(line);
        position += 1;
      }
      const start = position;
      const end = start + part.length;
      while (position < end) {
        while ((tokens[next]?.end ?? Infinity) <= position) next += 1;
        const token = tokens[next];
        const isInside = token !== undefined && token.start <= position;
        const cut = Math.min(end, (isInside ? token.end : token?.start) ?? end);
        line.push({
          text: part.slice(position - start, cut - start),
          piece,
          kind: isInside ? token.kind : undefined,
        });
        position = cut;
      }
    }
  }
  return lines;
}

/**
 * Whether a `highlight` attribute such as `1,4..6,!5` takes a line. It is read as Asciidoctor reads it, but
 * with no list of the lines, which `1..999999999` would make endless.
 */
export function highlightedLines(written: string): (line: number) => boolean {
  const ranges = written
    .replaceAll(' ', '')
    .split(/[,;]/)
    .map((entry) => /^(!?)(\d+)(?:(\.\.|-)(-?\d*))?/.exec(entry))
    .filter((parts) => parts !== null)
    .map(([, negation, from, dots, to]) => {
      const last = dots ? (to && Number(to) >= 0 ? Number(to) : Infinity) : Number(from);
      return { isWanted: !negation, first: Number(from), last };
    });
  return (line) => ranges.findLast(({ first, last }) => first <= line && line <= last)?.isWanted ?? false;
}
