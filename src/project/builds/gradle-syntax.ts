import { BuildSyntaxError } from './invocation.js';

// Groovy and Kotlin as nested brackets of words and strings. That is enough to read settings, and runs nothing.

export type Token =
  | { readonly kind: 'word' | 'sign'; readonly text: string; readonly line: number }
  /** `isTemplate`: whether a `$` in it refers to a variable. */
  | { readonly kind: 'string'; readonly text: string; readonly line: number; readonly isTemplate: boolean }
  /** `text` is the opening bracket. */
  | { readonly kind: 'group'; readonly text: string; readonly line: number; readonly tokens: Token[] };

const TOKEN =
  /(?<blank>[ \t\r\f]+|\\\r?\n|\/\/.*|\/\*[\s\S]*?\*\/|^#!.*)|(?<long>"""[\s\S]*?"""|'''[\s\S]*?''')|(?<string>"(?:\\.|\$\{(?:[^{}\n]|\{[^{}\n]*\})*\}|[^"\\\n])*?"|'(?:\\.|[^'\\\n])*')|(?<pattern>(?<=[~(,=] ?)\/(?:\\.|[^/\\\n])+\/)|(?<word>[\w$]+|`[^`\n]*`)|(?<sign>[\s\S])/y;
const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const MAX_NESTING = 100;

export function parseGradle(text: string): Token[] {
  const root: Token[] = [];
  const open: Extract<Token, { kind: 'group' }>[] = [];
  let line = 1;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const { long, string, pattern, word, sign } = match.groups ?? {};
    const tokens = open.at(-1)?.tokens ?? root;
    const quoted = long?.slice(3, -3) ?? (string ?? pattern)?.slice(1, -1);
    if (quoted !== undefined)
      tokens.push({ kind: 'string', text: quoted, line, isTemplate: match[0].startsWith('"') });
    else if (word) tokens.push({ kind: 'word', text: word, line });
    else if (sign === '"' || sign === "'") throw new BuildSyntaxError(line, 'a quote is never closed');
    else if (sign && CLOSING[sign]) {
      const group = { kind: 'group' as const, text: sign, line, tokens: [] };
      tokens.push(group);
      if (open.push(group) > MAX_NESTING)
        throw new BuildSyntaxError(line, 'its brackets are nested too deeply');
    } else if (sign && ')]}'.includes(sign)) {
      if (CLOSING[open.pop()?.text ?? ''] !== sign)
        throw new BuildSyntaxError(line, `a ${sign} closes nothing`);
    } else if (sign) tokens.push({ kind: 'sign', text: sign, line });
    line += match[0].split('\n').length - 1;
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new BuildSyntaxError(unclosed.line, `a ${unclosed.text} is never closed`);
  return root;
}

export function isSign(token: Token | undefined, signs: string): boolean {
  return token?.kind === 'sign' && signs.includes(token.text);
}

/** A line's end ends a statement, unless an operator is next to it. */
export function splitStatements(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [[]];
  for (const [index, token] of tokens.entries()) {
    const current = statements.at(-1) ?? [];
    if (!isSign(token, '\n;')) current.push(token);
    else if (!isSign(current.at(-1), ',+=:.') && !isSign(tokens[index + 1], '.,')) statements.push([]);
  }
  return statements.filter((statement) => statement.length > 0);
}

/** The parts between one sign, without line ends. */
export function splitAt(tokens: readonly Token[], sign: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (isSign(token, sign)) parts.push([]);
    else if (!isSign(token, '\n')) parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}
