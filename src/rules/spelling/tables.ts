import type { SourceLine } from '../../asciidoc/source-line.js';
import { blank } from '../../text/lines.js';

const DELIMITER = /^[|,:]={3,}$/;
const COLUMNS = /^\[.*\bcols=(?:"([^"]*)"|'([^']*)'|([^,\]]*))/;
/** A cell's bar, after its specifier: the columns that it takes, its alignment and its style. */
const CELL = /(?:(?<=^|\s)(?:(\d{1,3})?(?:\.\d+)?[*+])?[<^>]?(?:\.[<^>])?([a-z])?)?(?<!\\)\|/g;

const isCodeStyle = (style = ''): boolean => /[ml]$/.test(style);

/** Blanks out the table cells that are monospace or literal, by their column's style or their own. */
export function withoutCodeCells(lines: readonly SourceLine[]): SourceLine[] {
  let columns: string[] = [];
  let readRow: ((text: string) => string) | undefined;
  return lines.map((line) => {
    const { text } = line;
    if (DELIMITER.test(text)) {
      readRow = readRow ? undefined : rowReader(columns);
      columns = [];
    } else if (readRow) {
      return { ...line, text: readRow(text) };
    } else if (COLUMNS.test(text)) {
      columns = columnsOf(text);
    }
    return line;
  });
}

/** `cols="2*m,3"` gives `m`, `m` and `3`. */
function columnsOf(attributes: string): string[] {
  const specifiers = COLUMNS.exec(attributes)?.slice(1).join('') ?? '';
  return specifiers
    .split(/[,;]/)
    .flatMap((column) => Array<string>(Number(/(\d{1,3})\*/.exec(column)?.[1] ?? 1)).fill(column.trim()));
}

/** A cell may run over several lines, so the reader remembers which one it is in. */
function rowReader(columns: readonly string[]): (text: string) => string {
  // In a CSV table no bar ever starts a cell, so the whole table is code or is not.
  let isCode = columns.length > 0 && columns.every((column) => isCodeStyle(column));
  let cells = 0;
  return (text) => {
    let shown = '';
    let end = 0;
    const take = (content: string): string => (isCode ? blank(content) : content);
    for (const { 0: bar, 1: width = '1', 2: style, index } of text.matchAll(CELL)) {
      shown += take(text.slice(end, index)) + blank(bar);
      end = index + bar.length;
      isCode = isCodeStyle(style ?? columns[cells % columns.length]);
      cells += Number(width);
    }
    return shown + take(text.slice(end));
  };
}
