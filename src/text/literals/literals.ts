/** A stretch of a text, by index. `end` is the first index after it. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The parts of a file whose every character counts: strings, here-documents, listings and the like. */
export interface Literals {
  readonly ranges: readonly Range[];
  /** False if the file did not parse, so that it may have further literals. */
  readonly isComplete: boolean;
  /** Comment lines that keep their neighbours apart, such as the comment between two AsciiDoc lists. */
  readonly separators?: ReadonlySet<number>;
  /**
   * What the parser makes of the file, in a language where an edit outside every literal can still change that.
   * An edit is safe only if this stays the same.
   */
  readonly structure?: string;
}

/** Tells whether any character from `start` up to `end` is in one of the ranges. */
export type Overlaps = (start: number, end?: number) => boolean;

export function createOverlapTest(ranges: readonly Range[]): Overlaps {
  const merged: { start: number; end: number }[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else if (end > start) merged.push({ start, end });
  }
  return (start, end = start + 1) => {
    let [low, high] = [0, merged.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((merged[middle]?.end ?? 0) <= start) low = middle + 1;
      else high = middle;
    }
    return (merged[low]?.start ?? Infinity) < end;
  };
}

/** A line without its line end, and where it is in the text. */
export interface Line extends Range {
  readonly text: string;
}

export function locateLines(text: string): Line[] {
  const lines: Line[] = [];
  for (let start = 0; start < text.length; ) {
    const next = text.indexOf('\n', start) + 1 || text.length + 1;
    const end = next - 1 > start && text[next - 2] === '\r' ? next - 2 : next - 1;
    lines.push({ text: text.slice(start, end), start, end });
    start = next;
  }
  return lines;
}

/** The range of a line. That of an empty line is its line end. */
export function wholeLine({ start, end }: Range): Range {
  return { start, end: Math.max(end, start + 1) };
}

/** The index of the line feed that ends the line at `index`, or the text's length. */
export function endOfLine(text: string, index: number): number {
  const end = text.indexOf('\n', index);
  return end < 0 ? text.length : end;
}

/** The match of a sticky pattern at an index. */
export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}
