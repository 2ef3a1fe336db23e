// AsciiDoc.py's quoted text. It differs from Asciidoctor's compatibility mode in the order of the marks, in what a
// backslash escapes, in allowing spaces within ^…^ and ~…~, and in that #…# highlights nothing.
import type { QuoteConverter } from '../../internals/substitution-hooks.js';

interface Quote {
  readonly opening: string;
  readonly type: string;
  /** Its groups are the character before it, the attribute list and the content. */
  readonly pattern: RegExp;
}

const WORD = '\\p{L}\\p{N}_';
const ATTRIBUTES = '(?:\\[([^[\\]]+?)\\])?';

const escapeMark = (mark: string): string => mark.replace(/[*+^]/g, '\\$&');

/** It may stand anywhere, even within a word. */
function unconstrained(mark: string, type: string): Quote {
  const source = `(\\\\?)${ATTRIBUTES}${escapeMark(mark)}(.+?)${escapeMark(mark)}`;
  return { opening: mark, type, pattern: new RegExp(source, 'gsu') };
}

/** It starts and ends at the edge of a word. */
function constrained(opening: string, type: string, closing = opening): Quote {
  const before = `(^|[^${WORD};:}${opening === '#' ? '&' : ''}])`;
  const source = `${before}${ATTRIBUTES}${escapeMark(opening)}(\\S|\\S.*?\\S)${escapeMark(closing)}(?![${WORD}])`;
  return { opening, type, pattern: new RegExp(source, 'gmsu') };
}

const QUOTES: readonly Quote[] = [
  unconstrained('**', 'strong'),
  constrained('*', 'strong'),
  constrained('``', 'double', "''"),
  constrained("'", 'emphasis'),
  constrained('`', 'single', "'"),
  unconstrained('++', 'monospaced'),
  constrained('+', 'monospaced'),
  unconstrained('__', 'emphasis'),
  constrained('_', 'emphasis'),
  unconstrained('##', 'unquoted'),
  constrained('#', 'unquoted'),
  unconstrained('^', 'superscript'),
  unconstrained('~', 'subscript'),
];

export async function substituteQuotes(text: string, convert: QuoteConverter): Promise<string> {
  let result = text;
  for (const quote of QUOTES) {
    if (result.includes(quote.opening)) result = await substituteQuote(result, quote, convert);
  }
  return result;
}

async function substituteQuote(text: string, quote: Quote, convert: QuoteConverter): Promise<string> {
  let result = '';
  let copied = 0;
  for (let from = 0; ; ) {
    quote.pattern.lastIndex = from;
    const match = quote.pattern.exec(text);
    if (!match) return result + text.slice(copied);
    const [whole, before = '', attributes, content = ''] = match;
    result += text.slice(copied, match.index);
    if (before === '\\') {
      // Only the opening mark is escaped, so the closing one may open another quote.
      copied = match.index + 1;
      from = copied + 1;
    } else {
      result += before + (await convert(quote.type, content, attributes));
      copied = match.index + whole.length;
      from = copied;
    }
  }
}
