import type { Wording } from '../core/finding.js';
import { LIMITS } from '../core/limits.js';

const DELIMITER = /^(?:--|([-.=*_+/])\1{3,}|[|!,:]={3,}|```.*)$/;
const VERBATIM_DELIMITER = /^(?:-{4,}|\.{4,}|\+{4,}|\/{4,}|```)/;
const TABLE_DELIMITER = /^[|!,:]=/;
/** A cell's specifier: how often it repeats, or how many columns and rows it spans. */
const CELL_COUNTS = /(?<![^ \t])(\d{1,30})?(?:\.(\d{1,30}))?[*+][<^>]?(?:\.[<^>])?([a-z]?.?)/g;
const SEPARATOR = /^\[.*\bseparator *= *["']?(\\t|.)/;
/** Asciidoctor reads the lines of a Markdown quote again without these marks. */
const QUOTE_MARKS = /^(?:> )+/;
const SIZE = /(?:^:|[[,] *)(tabsize|indent|source-indent)(?:: +|=["']?)(\d+)/;
const LIST_MARKER = /^[ \t]*(\*+|\.+)[ \t]/;

/**
 * Watches a manual's lines for sizes that a few characters can ask for, and that Asciidoctor would build without
 * asking: millions of columns, or blocks nested deeper than its stack. It sees each line before the parser acts on it.
 */
export class StructureLimits {
  readonly #open: string[] = [];
  /** The first character of each cell separator that the manual may use. */
  readonly #separators = new Set(['|', '!']);
  #repeatedCells = 0;

  /** What is too large about a line, whose attribute references have been replaced. */
  check(line: string, tabSize: unknown): Wording | undefined {
    const text = line.replace(QUOTE_MARKS, '');
    if (text.includes('\t') && Number(tabSize) > LIMITS.indentation)
      return tooLarge('tabsize', LIMITS.indentation);
    const innermost = this.#open.at(-1) ?? '';
    if (text === innermost || (innermost.startsWith('```') && text === '```')) {
      this.#open.pop();
      return undefined;
    }
    if (VERBATIM_DELIMITER.test(innermost)) return undefined;
    if (DELIMITER.test(text)) return this.#enter(text);

    if (line.length - text.length > 2 * LIMITS.nesting) return nestedTooDeep('This quote is');
    const separator = SEPARATOR.exec(text)?.[1];
    if (separator) this.#separators.add(separator.replace('\\t', '\t'));
    const [, name = '', size] = SIZE.exec(text) ?? [];
    if (Number(size) > LIMITS.indentation) return tooLarge(name, LIMITS.indentation);
    if ((LIST_MARKER.exec(text)?.[1]?.length ?? 0) > LIMITS.nesting) return nestedTooDeep('This list is');
    if (text.startsWith('[') && countColumns(text) > LIMITS.tableSpan)
      return tooLarge('The number of columns', LIMITS.tableSpan);
    return this.#open.some((delimiter) => TABLE_DELIMITER.test(delimiter))
      ? this.#checkCells(text)
      : undefined;
  }

  #enter(delimiter: string): Wording | undefined {
    // An outer block ends at its own delimiter, whatever is still open inside it.
    const index = this.#open.indexOf(delimiter);
    if (index >= 0) this.#open.length = index;
    else if (this.#open.push(delimiter) > LIMITS.nesting) return nestedTooDeep('These blocks are');
    return undefined;
  }

  #checkCells(text: string): Wording | undefined {
    for (const [, columns = '1', rows = '1', next = ''] of text.matchAll(CELL_COUNTS)) {
      if (![...next].some((character) => this.#separators.has(character))) continue;
      if (Math.max(Number(columns), Number(rows)) > LIMITS.tableSpan)
        return tooLarge("A cell's span or repetition", LIMITS.tableSpan);
      this.#repeatedCells += Number(columns) * Number(rows) - 1;
    }
    return this.#repeatedCells > LIMITS.repeatedCells
      ? tooLarge('The number of spanned and repeated cells', LIMITS.repeatedCells)
      : undefined;
  }
}

function countColumns(attributes: string): number {
  const value = /\bcols *= *(?:"([^"]*)"|'([^']*)'|([^,\]]*))/
    .exec(attributes)
    ?.slice(1)
    .join('')
    .replaceAll(' ', '');
  if (value === undefined || /^\d+$/.test(value)) return Number(value ?? 0);
  return value.split(/[,;]/).reduce((sum, column) => sum + Number(/^(\d+)\*/.exec(column)?.[1] ?? 1), 0);
}

function tooLarge(what: string, limit: number): Wording {
  return { problem: `${what} is more than ${limit}.`, advice: 'Use a smaller number.' };
}

function nestedTooDeep(what: string): Wording {
  return { problem: `${what} nested more than ${LIMITS.nesting} deep.`, advice: 'Use fewer levels.' };
}
