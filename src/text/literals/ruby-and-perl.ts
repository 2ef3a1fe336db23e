import { type HereDocument, readHereDocuments } from './here-documents.js';
import { endOfLine, type Literals, matchAt, type Range } from './literals.js';

// The two languages quote alike. Whether `/` divides or opens a pattern depends on what comes before it, and both
// scanners decide that as an editor does, without knowing which names are variables.

interface Dialect {
  /** Documentation that the interpreter skips, from the start of a line. */
  readonly documentation: RegExp;
  /** Groups: the sign that allows an indented end, the quote, and the delimiter. */
  readonly hereDocument: RegExp;
  /** A token that holds a quote, a slash or a `#` which opens nothing, such as `$'`. */
  readonly plainToken: RegExp;
  /** A quoting operator such as `%w` or `qq`, up to its delimiter. */
  readonly operator: RegExp;
  /** The operators that take two strings, such as `s/a/b/`. */
  readonly twoPartOperator?: RegExp;
  /** Whether `#{…}` in a string holds code, with strings of its own. */
  readonly interpolates: boolean;
}

const RUBY: Dialect = {
  documentation: /=begin\b[\s\S]*?(?:\n=end\b.*|$)/y,
  hereDocument: /<<([-~]?)(?:(['"`])(.*?)\2|([A-Za-z_]\w*))/y,
  plainToken:
    /\$[^\w\s{]|(?<![\w)\]}?])\?(?:\\.|[^\w\s])(?!\w)|(?:(?<!:):|\.|def\s+(?:self\.)?)(?:[/%`]|<<)|class\s*<</y,
  operator: /%[qQwWiIrsx]?(?=[^\w\s=])/y,
  interpolates: true,
};

const PERL: Dialect = {
  documentation: /=[a-z]\w*[\s\S]*?(?:\n=cut\b.*|$)/y,
  hereDocument: /<<(~?)(?:[ \t]*(['"`])(.*?)\2|\\?([A-Za-z_]\w*))/y,
  plainToken:
    /\$[#$]?\w+|[$*][^\w\s{]|[@%&*]\w+|(?:->|::|sub\s+)\w+|\w+(?=\s*=>)|\{\s*-?\w+\s*\}|(?<=\s)-[a-z]\b|\w+'(?=[a-z]\w*[({])/y,
  operator: /(?:q[qwrx]?|m|s|tr|y)(?:(?=[^\w\s;)])|\s+(?=[^\w\s#=,;)]))/y,
  twoPartOperator: /^(?:s|tr|y)/,
  interpolates: false,
};

const WORD = /[@$]*[\w\x80-\uffff]+(?:[?!](?!=))?/y;
const DATA_SECTION = /__(?:END|DATA)__\r?(?:\n|$)/y;
const KEYWORD =
  /^(?:if|elsif|unless|while|until|when|and|or|not|then|else|do|in|return|case|split|grep|map)$/;
const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

export function scanRuby(text: string): Literals {
  return scanScript(text, RUBY);
}

export function scanPerl(text: string): Literals {
  return scanScript(text, PERL);
}

function scanScript(text: string, dialect: Dialect): Literals {
  const ranges: Range[] = [];
  const hereDocuments: HereDocument[] = [];
  let index = 0;
  let isComplete = true;
  const skip = (pattern: RegExp): string | undefined => {
    const token = matchAt(pattern, text, index)?.[0];
    index += token?.length ?? 0;
    return token;
  };

  /** Reads code up to the `}` that closes a `#{`, or else to the end. */
  function readCode(isInterpolated: boolean): void {
    let braces = 0;
    /** What came last. After a `name`, an argument may follow without parentheses. */
    let last: 'operator' | 'name' | 'value' = 'operator';
    while (index < text.length) {
      const character = text.charAt(index);
      if ((index === 0 || text[index - 1] === '\n') && readDocumentationOrData()) continue;
      const isArgument: boolean =
        last === 'name' && text[index - 1] === ' ' && /[^\s=]/.test(text.charAt(index + 1));
      if (character === '\n' && hereDocuments.length > 0) {
        const bodies = readHereDocuments(text, index, hereDocuments.splice(0));
        ranges.push(bodies);
        index = bodies.end;
      } else if (/\s/.test(character)) {
        if (character === '\n' && dialect.interpolates && text[index - 1] !== '\\') last = 'operator';
        index += 1;
      } else if (character === '#') {
        index = endOfLine(text, index);
      } else if (skip(dialect.plainToken) || readLiteral(last === 'operator' || isArgument)) {
        last = 'value';
      } else {
        const word = skip(WORD);
        if (word) last = classifyWord(word);
        else {
          // The second half of `<<`, or of Perl's `//`, opens nothing either.
          index += '</'.includes(character) && text[index + 1] === character ? 2 : 1;
          braces += Number(character === '{') - Number(character === '}');
          if (isInterpolated && braces < 0) return;
          last = ')]}'.includes(character) ? 'value' : 'operator';
        }
      }
    }
  }

  function readDocumentationOrData(): boolean {
    if (!matchAt(DATA_SECTION, text, index)) return skip(dialect.documentation) !== undefined;
    ranges.push({ start: index, end: text.length + 1 });
    index = text.length;
    return true;
  }

  function readLiteral(isValueExpected: boolean): boolean {
    const start = index;
    const character = text.charAt(index);
    const opening = character === '<' ? matchAt(dialect.hereDocument, text, index) : null;
    // Perl's `print $file <<END` has a value before its here-document.
    if (opening && (isValueExpected || opening[1] || /\s/.test(text.charAt(index - 1)))) {
      const [whole, sign, , quoted, bare] = opening;
      hereDocuments.push({ delimiter: quoted ?? bare ?? '', indent: sign ? /^\s+/ : undefined });
      index += whole.length;
      return true;
    }
    const operator = isValueExpected || character !== '%' ? skip(dialect.operator) : undefined;
    if (operator === undefined && !'"\'`'.includes(character) && !(character === '/' && isValueExpected))
      return false;
    const hasCode = dialect.interpolates && character !== "'" && !/[qwis]/.test(operator ?? '');
    const delimiter = text.charAt(index);
    readDelimited(hasCode);
    if (dialect.twoPartOperator?.test(operator ?? '')) {
      if (CLOSING[delimiter]) skip(/\s*/y);
      else index -= 1;
      readDelimited(false);
    }
    // Flags, which would otherwise read as another operator.
    if (!dialect.interpolates && (operator !== undefined || character === '/')) skip(/[a-z]*/y);
    ranges.push({ start, end: index });
    return true;
  }

  function readDelimited(hasCode: boolean): void {
    const opening = text.charAt(index);
    const closing = CLOSING[opening] ?? opening;
    index += 1;
    for (let depth = 1; depth > 0; ) {
      if (index >= text.length) {
        isComplete = false;
        return;
      }
      const character = text[index];
      index += character === '\\' ? 2 : 1;
      if (character === closing) depth -= 1;
      else if (character === opening) depth += 1;
      else if (hasCode && character === '#' && text[index] === '{') {
        index += 1;
        readCode(true);
      }
    }
  }

  readCode(false);
  return { ranges, isComplete };
}

function classifyWord(word: string): 'operator' | 'name' | 'value' {
  if (KEYWORD.test(word)) return 'operator';
  return /^[@$\d]|^(?:class|end|self)$/.test(word) ? 'value' : 'name';
}
