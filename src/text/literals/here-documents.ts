import { getOrCreate } from '../../core/collections.js';
import { endOfLine, type Literals, locateLines, type Range } from './literals.js';

export interface HereDocument {
  readonly delimiter: string;
  /** Matches the indentation that may come before the closing delimiter. */
  readonly indent?: RegExp;
  /** Whether a CR at the end of a line is part of the line, as it is for a shell. */
  readonly keepsCr?: boolean;
}

/**
 * The bodies of the here-documents that one line opened, with their closing delimiters. `start` is the line feed
 * that ends the opening line. A body that is never closed runs to the end of the text.
 */
export function readHereDocuments(text: string, start: number, documents: readonly HereDocument[]): Range {
  let end = start;
  for (const { delimiter, indent, keepsCr } of documents) {
    for (let isClosed = false; !isClosed && end < text.length; ) {
      const lineStart = end + 1;
      end = endOfLine(text, lineStart);
      const line = text.slice(lineStart, !keepsCr && text[end - 1] === '\r' ? end - 1 : end);
      isClosed = (indent ? line.replace(indent, '') : line) === delimiter;
    }
  }
  return { start, end };
}

const OPENING = /(?<!<)<<<?[-~]?[ \t]*\\?(['"]?)([A-Za-z_]\w*)\1/g;

/** For a language that Galley cannot scan: whatever lies between `<<WORD` and a later line that holds only WORD. */
export function scanHereDocuments(text: string): Literals {
  if (!text.includes('<<')) return { ranges: [], isComplete: true };
  const ranges: Range[] = [];
  const openings = new Map<string, number>();
  for (const line of locateLines(text)) {
    const word = line.text.trim().replace(/;$/, '');
    const start = openings.get(word);
    if (start !== undefined) ranges.push({ start, end: line.end });
    openings.delete(word);
    for (const [, , delimiter = ''] of line.text.matchAll(OPENING))
      getOrCreate(openings, delimiter, () => line.end);
  }
  return { ranges, isComplete: true };
}
