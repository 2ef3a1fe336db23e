import { type HereDocument, readHereDocuments } from './here-documents.js';
import { endOfLine, type Literals, matchAt, type Range } from './literals.js';

const HERE_DOCUMENT = /<<(-?)[ \t]*((?:\\.|'[^'\n]*'|"[^"\n]*"|[^ \t\n;&|<>()'"\\])+)/y;
const CASE_WORD = /(?:case(?=\s)|esac(?![^\s;&|)]))/y;
const BEFORE_WORD = /[\s;&|()<>]/;
const BEFORE_COMMAND = /(?:^|[\n;&|(){]|\b(?:then|do|else|in))[ \t]*$/;

/** The quoted words, parameter expansions and here-documents of a POSIX shell, Bash or Zsh script. */
export function scanShell(text: string): Literals {
  const ranges: Range[] = [];
  const hereDocuments: HereDocument[] = [];
  let index = 0;
  let isComplete = true;

  /** Reads commands up to the `)` that closes a `$(`, or else to the end. */
  function readCommands(isSubstitution: boolean): void {
    let [parentheses, cases] = [0, 0];
    let isWordStart = true;
    while (index < text.length) {
      const character = text.charAt(index);
      if (character === '#' && isWordStart) {
        index = endOfLine(text, index);
      } else if (character === '\n' && hereDocuments.length > 0) {
        const bodies = readHereDocuments(text, index, hereDocuments.splice(0));
        ranges.push(bodies);
        index = bodies.end;
      } else if (text.startsWith('\\\n', index)) {
        index += 2;
      } else if (character === '<' && readRedirection()) {
        isWordStart = true;
      } else if ((isWordStart && text.startsWith('((', index) && readArithmetic()) || readQuoted(false)) {
        isWordStart = false;
      } else {
        if (isWordStart && isSubstitution) cases += countCaseWord();
        index += 1;
        // A pattern of `case` ends in a parenthesis that closes nothing.
        if (character === ')' && parentheses === 0 && cases <= 0 && isSubstitution) return;
        if (character === '(') parentheses += 1;
        if (character === ')' && parentheses > 0) parentheses -= 1;
        isWordStart = BEFORE_WORD.test(character);
      }
    }
    if (isSubstitution) isComplete = false;
  }

  /** 1 at the keyword `case`, -1 at `esac`, and else 0. */
  function countCaseWord(): number {
    const word = matchAt(CASE_WORD, text, index)?.[0];
    if (!word || !BEFORE_COMMAND.test(text.slice(Math.max(0, index - 200), index))) return 0;
    return word === 'case' ? 1 : -1;
  }

  function readRedirection(): boolean {
    const opening = matchAt(HERE_DOCUMENT, text, index);
    if (opening) {
      const [whole, dash, word = ''] = opening;
      const delimiter = word.replace(/\\(.)|'([^']*)'|"([^"]*)"/g, '$1$2$3');
      hereDocuments.push({ delimiter, indent: dash ? /^\t+/ : undefined, keepsCr: true });
      ranges.push({ start: index + whole.length - word.length, end: index + whole.length });
    }
    const length = opening?.[0].length ?? (text.startsWith('<<<', index) ? 3 : 0);
    index += length;
    return length > 0;
  }

  /** In `((a << b))`, `<<` opens no here-document. `((a); b)` is two subshells. */
  function readArithmetic(): boolean {
    let depth = 0;
    for (let end = index; end < Math.min(text.length, index + 500); end++) {
      depth += Number(text[end] === '(') - Number(text[end] === ')');
      if (depth > 1 || end === index) continue;
      if (text[end + 1] !== ')') return false;
      index = end + 2;
      return true;
    }
    return false;
  }

  /** Reads the escape, quotation or expansion that starts here, if there is one. */
  function readQuoted(isInDoubleQuotes: boolean): boolean {
    const start = index;
    const [first, second] = [text[index], text[index + 1]];
    if (first === '\\') {
      index += 2;
      ranges.push({ start, end: index });
    } else if (first === '`') {
      readUntil(1, '`', true);
    } else if (first === '$' && second === '$') {
      index += 2;
    } else if (first === '$' && second === '(') {
      index += 1;
      if (text.startsWith('((', index) && readArithmetic()) return true;
      index += 1;
      readCommands(true);
    } else if (first === '$' && (second === '{' || second === '[')) {
      readWithExpansions(2, second === '{' ? '}' : ']', isInDoubleQuotes);
    } else if (first === '"') {
      readWithExpansions(1, '"', true);
    } else if (!isInDoubleQuotes && (first === "'" || (first === '$' && second === "'"))) {
      readUntil(first === '$' ? 2 : 1, "'", first === '$');
    }
    return index > start;
  }

  function readUntil(openingLength: number, closing: string, hasEscapes: boolean): void {
    const start = index;
    index += openingLength;
    while (index < text.length && text[index] !== closing)
      index += hasEscapes && text[index] === '\\' ? 2 : 1;
    close(start);
  }

  /** The commands of a `$(…)` inside are code, and the rest is literal. */
  function readWithExpansions(openingLength: number, closing: string, isInDoubleQuotes: boolean): void {
    let start = index;
    index += openingLength;
    while (index < text.length && text[index] !== closing) {
      const before = index;
      if (!readQuoted(isInDoubleQuotes)) index += 1;
      else if (text.startsWith('$(', before)) {
        ranges.push({ start, end: before });
        start = index;
      }
    }
    close(start);
  }

  function close(start: number): void {
    if (index >= text.length) isComplete = false;
    index += 1;
    ranges.push({ start, end: index });
  }

  readCommands(false);
  return { ranges, isComplete };
}
