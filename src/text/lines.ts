export type LineEnd = '\n' | '\r\n' | '\r';

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Lines with their ends, so that joining them gives the text back. As in Asciidoctor and git, LF ends a line. */
export function splitLines(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    lines.push(text.slice(start, end));
    start = end;
  }
  return lines;
}

export function withoutLineEnd(line: string): string {
  if (line.endsWith('\r\n')) return line.slice(0, -2);
  return line.endsWith('\n') || line.endsWith('\r') ? line.slice(0, -1) : line;
}

/** Lines without their ends. */
export function bareLines(text: string): string[] {
  return splitLines(text).map(withoutLineEnd);
}

const ASTRAL = /[\ud800-\udbff][\udc00-\udfff]/g;

/** The column of an index into a line. A character outside the BMP takes one column and two indexes. */
export function columnAt(line: string, index: number): number {
  const before = line.slice(0, index);
  return before.length - (before.match(ASTRAL)?.length ?? 0) + 1;
}

export function indexAt(line: string, column: number): number {
  let index = column - 1;
  for (const pair of line.matchAll(ASTRAL)) {
    if (pair.index >= index) break;
    index += 1;
  }
  return Math.min(index, line.length);
}

export function positionAt(text: string, index: number): Position {
  let line = 1;
  let start = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < index; end = text.indexOf('\n', start)) {
    line += 1;
    start = end + 1;
  }
  return { line, column: columnAt(text.slice(start, index), index - start) };
}

/** Spaces in place of all but the line ends, so that what follows keeps its line and column. */
export function blank(text: string): string {
  return text.replace(/[^\n]/gu, ' ');
}

/** A file whose only line end is CR would be one long line. */
export function withLineFeeds(text: string): string {
  return text.includes('\n') ? text : text.replaceAll('\r', '\n');
}

export function expandTabs(line: string, size: number): string {
  let added = 0;
  return line.replace(/\t/g, (_, index: number) => {
    const width = size - ((index + added) % size);
    added += width - 1;
    return ' '.repeat(width);
  });
}

/** Bytes with each CRLF as LF, as git stores a file under `core.autocrlf`. */
export function withLf(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
}

/** The length of a line without the spaces and tabs at its end. */
export function lengthWithoutTrailing(line: string): number {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end -= 1;
  return end;
}
