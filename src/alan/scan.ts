/** A string or a quoted file name, as it is written between its quotes. */
interface Literal {
  readonly written: string;
  /** The index in the source of the first character after the opening quote. */
  readonly start: number;
  /** The line of the opening quote. */
  readonly line: number;
  readonly isClosed: boolean;
}

interface Scanned {
  /** The strings that a player can see: all but the shell commands after `System`. */
  readonly strings: readonly Literal[];
  readonly imports: readonly string[];
}

/** What opens a comment, a string or a quoted identifier, and any other token. */
const TOKEN = /(?<![^\n])\/{4}|--[^\r\n]*|'(?:[^'\r\n]|'')*'|\$?[\p{L}\p{N}_]+|\S/gu;
const BLOCK_COMMENT_END = /\n\/{4,}\r?(?=\n|$)/g;

/** Finds the strings and imports of an ALAN source, past comments and quoted identifiers that hold quotes. */
export function scanAlan(source: string): Scanned {
  const strings: Literal[] = [];
  const imports: string[] = [];
  const tokens = new RegExp(TOKEN);
  const lineAt = lineCounter(source);
  let previous = '';
  for (let match = tokens.exec(source); match; match = tokens.exec(source)) {
    const [token] = match;
    const start = tokens.lastIndex;
    if (token === '////') tokens.lastIndex = blockCommentEnd(source, start);
    if (token === '////' || token.startsWith('--')) continue;
    if (token === '"') {
      const end = stringEnd(source, start);
      const literal = { written: source.slice(start, end), start, isClosed: end < source.length };
      if (previous !== 'system' || !literal.isClosed) strings.push({ ...literal, line: lineAt(start) });
      tokens.lastIndex = end + 1;
    } else if (/^(?:import|\$include)$/.test(previous) && token.length > 2 && token.startsWith("'")) {
      imports.push(token.slice(1, -1).replaceAll("''", "'"));
    }
    previous = token.toLowerCase();
  }
  return { strings, imports };
}

function blockCommentEnd(source: string, from: number): number {
  const end = new RegExp(BLOCK_COMMENT_END);
  end.lastIndex = from;
  return end.test(source) ? end.lastIndex : source.length;
}

/** The index of the closing quote. A doubled quote is a quote in the text. */
function stringEnd(source: string, from: number): number {
  let end = source.indexOf('"', from);
  while (end >= 0 && source[end + 1] === '"') end = source.indexOf('"', end + 2);
  return end < 0 ? source.length : end;
}

/** The line of each of a rising series of indexes, in one pass over the text. */
function lineCounter(text: string): (index: number) => number {
  let line = 1;
  let next = text.indexOf('\n');
  return (index) => {
    for (; next >= 0 && next < index; next = text.indexOf('\n', next + 1)) line += 1;
    return line;
  };
}
