import type { GrammarFile, GrammarRule } from '../config/highlight-files.js';
import type { TokenKind } from '../config/highlight-names.js';
import { toRegExp } from '../core/patterns.js';
import type { Token, Tokenizer } from './tokens.js';

// Runs the grammars that are data files. Prism applies one rule at a time to the whole text and then
// repairs the overlaps, which can turn every string after a stray quote inside out. Stripping must know
// exactly what is a string, so these grammars are read as a compiler reads: once, from left to right.

interface Rule {
  readonly pattern: RegExp;
  readonly kind: TokenKind | undefined;
  readonly inside: readonly Rule[];
}

interface Match {
  readonly rule: Rule;
  readonly start: number;
  readonly end: number;
}

/** `\b` knows only ASCII, and `\p{L}` is slow to compile where case is ignored. */
const WORD_CHARACTER = String.raw`[\w\u00c0-\u1fff]`;

export function scannerFor(grammar: GrammarFile): Tokenizer {
  const rules = grammar.rules.map((rule) => compile(rule, grammar.ignoreCase ? 'gmi' : 'gm'));
  return (code) => {
    const tokens: Token[] = [];
    scan(code, rules, { offset: 0, kind: undefined, isInString: false }, tokens);
    return tokens;
  };
}

function compile({ token, match, words = [], inside = [] }: GrammarRule, flags: string): Rule {
  return {
    pattern: toRegExp(match ?? anyWord(typeof words === 'string' ? words.split(/\s+/) : words), flags),
    kind: token,
    inside: inside.map((rule) => compile(rule, flags)),
  };
}

function anyWord(words: readonly string[]): string {
  const choices = words
    .toSorted((a, b) => b.length - a.length)
    .map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return `(?<!${WORD_CHARACTER})(?:${choices.join('|')})(?!${WORD_CHARACTER})`;
}

interface ParentToken {
  readonly offset: number;
  readonly kind: TokenKind | undefined;
  readonly isInString: boolean;
}

/** The match that starts first wins; of two that start together, that of the earlier rule. */
function scan(code: string, rules: readonly Rule[], around: ParentToken, tokens: Token[]): void {
  const { offset, kind, isInString } = around;
  let position = 0;
  const passTo = (end: number): void => {
    if (kind && end > position)
      tokens.push({ start: offset + position, end: offset + end, kind, isInString });
  };

  // Each rule's next match is kept until the scan passes its start, so no stretch is searched twice.
  let ahead = rules.flatMap((rule) => search(rule, code, 0) ?? []);
  while (ahead.length > 0) {
    const { rule, start, end } = ahead.reduce((first, match) => (match.start < first.start ? match : first));
    passTo(start);
    const within = {
      offset: offset + start,
      kind: rule.kind,
      isInString: rule.kind === 'string' || (isInString && rule.kind !== undefined),
    };
    scan(code.slice(start, end), rule.inside, within, tokens);
    position = end;
    ahead = ahead
      .map((match) => (match.start < end ? search(match.rule, code, end) : match))
      .filter((match) => match !== undefined);
  }
  passTo(code.length);
}

function search(rule: Rule, code: string, from: number): Match | undefined {
  const { pattern } = rule;
  pattern.lastIndex = from;
  for (let found = pattern.exec(code); found; found = pattern.exec(code)) {
    if (found[0]) return { rule, start: found.index, end: pattern.lastIndex };
    pattern.lastIndex += (code.codePointAt(found.index) ?? 0) > 0xffff ? 2 : 1;
  }
  return undefined;
}
