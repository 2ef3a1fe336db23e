import { posix } from 'node:path';
import { resolveTarget, virtualPath } from '../../asciidoc/targets.js';
import { folderOf } from '../../core/paths.js';
import { type CommandPlace, readCommand } from './command.js';
import { BuildSyntaxError, bounded, type Invocation, isKnown, UNKNOWN } from './invocation.js';

// Follows a shell script far enough to know the arguments of its commands: quotes, variables, `cd` and `for`.

/** Separates the items of an array, which stay apart even in quotes. */
const NEXT_ITEM = '\x01';
const MAX_NESTING = 8;

const SEPARATOR = /[;&|(){}\n]/;
const KEYWORD = /^(?:if|then|else|elif|do|while|until|!|time|export|local|readonly|declare|-[a-z]+)$/;
const ASSIGNMENT = /^(\w+)(\+?)=(.*)$/s;

export function readShellScript(path: string, text: string): Invocation[] {
  // A script is run from its own folder or from the root, and the file does not say which.
  const folders = [...new Set([folderOf(path), ''])];
  const script = virtualPath(path);
  return readShell(text, { path, line: 1, folders }, { 0: script, BASH_SOURCE: script });
}

/** The invocations in shell commands that start at `place`. */
export function readShell(
  text: string,
  place: CommandPlace,
  variables: Readonly<Record<string, string>> = {},
): Invocation[] {
  const shell = new Shell(text, place, new Map(Object.entries(variables)), 0);
  shell.run();
  return shell.invocations;
}

class Shell {
  readonly invocations: Invocation[] = [];
  /** What the commands print, where Galley knows it. */
  #output = UNKNOWN;
  readonly #text: string;
  readonly #path: string;
  readonly #variables: Map<string, string>;
  readonly #depth: number;
  readonly #outerFolders: (readonly string[])[] = [];
  #folders: readonly string[];
  #index = 0;
  #line: number;

  constructor(
    text: string,
    { path, line, folders }: CommandPlace,
    variables: Map<string, string>,
    depth: number,
  ) {
    this.#text = text.replace(/\r\n?/g, '\n');
    this.#path = path;
    this.#line = line;
    this.#folders = folders;
    this.#variables = variables;
    this.#depth = depth;
  }

  run(): string {
    while (this.#index < this.#text.length) {
      const line = this.#line;
      const { words, hereDocument } = this.#readWords();
      this.#execute(words, line);
      const separator = this.#take();
      if (separator === '(') this.#outerFolders.push(this.#folders);
      if (separator === ')') this.#folders = this.#outerFolders.pop() ?? this.#folders;
      if (hereDocument !== undefined) this.#skipHereDocument(hereDocument);
    }
    return this.#output;
  }

  #take(length = 1): string {
    const taken = this.#text.slice(this.#index, this.#index + length);
    this.#index += length;
    this.#line += taken.split('\n').length - 1;
    return taken;
  }

  #takeMatch(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#index;
    const match = pattern.exec(this.#text);
    if (match) this.#take(match[0].length);
    return match;
  }

  #readWords(): { words: string[]; hereDocument?: string } {
    const words: string[] = [];
    let hereDocument: string | undefined;
    for (;;) {
      this.#takeMatch(/(?:[ \t]|\\\n)*(?:#.*)?/y);
      const next = this.#text[this.#index];
      if (next === undefined || SEPARATOR.test(next)) return { words, hereDocument };
      const opening = this.#takeMatch(/<<-?[ \t]*\\?["']?(\w+)["']?/y);
      if (opening) hereDocument = opening[1];
      else if (this.#takeMatch(/\d?[<>]+&?[ \t]*/y)) this.#readWord();
      else
        words.push(
          ...this.#readWordOrArray(words.every((word) => ASSIGNMENT.test(word) || KEYWORD.test(word))),
        );
    }
  }

  #readWordOrArray(mayAssign: boolean): string[] {
    const word = this.#readWord();
    if (!mayAssign || !ASSIGNMENT.test(word)) return word.split(NEXT_ITEM).filter(Boolean);
    if (!word.endsWith('=') || !this.#takeMatch(/\(/y)) return [word];
    const items: string[] = [];
    do items.push(...this.#readWords().words);
    while (this.#take() === '\n');
    return [word + NEXT_ITEM + items.join(NEXT_ITEM)];
  }

  #readWord(): string {
    let word = '';
    for (
      let next = this.#text[this.#index];
      next && !/[ \t\n;&|()<>]/.test(next);
      next = this.#text[this.#index]
    ) {
      if (next === "'") word += this.#takeQuoted(/'([^']*)'/y);
      else if (next === '"') word += this.#readDoubleQuoted();
      else if (next === '\\') word += this.#take(2).slice(1).replace('\n', '');
      else if (next === '$' || next === '`') word += this.#expand().replace(/\s+/g, NEXT_ITEM);
      else word += this.#take();
      word = bounded(word);
    }
    return word;
  }

  #takeQuoted(pattern: RegExp): string {
    const match = this.#takeMatch(pattern);
    if (!match) throw new BuildSyntaxError(this.#line, 'a quote is never closed');
    return match[1] ?? '';
  }

  #readDoubleQuoted(): string {
    const line = this.#line;
    let text = '';
    for (this.#take(); this.#text[this.#index] !== '"'; text = bounded(text)) {
      const next = this.#text[this.#index];
      if (next === undefined) throw new BuildSyntaxError(line, 'a quote is never closed');
      if (next === '\\') text += this.#take(2).replace(/\\([$`"\\])|\\\n/, '$1');
      else text += next === '$' || next === '`' ? this.#expand() : this.#take();
    }
    this.#take();
    return text;
  }

  /** The value of the `$…` or the backticks at the present place. */
  #expand(): string {
    if (this.#text[this.#index] === '`') return this.#runInner(this.#takeQuoted(/`([^`]*)`/y));
    if (this.#text[this.#index + 1] === '(') return this.#runInner(this.#takeParenthesised());
    if (this.#takeMatch(/\$'(?:\\.|[^'\\])*'/y)) return UNKNOWN;
    const [, braced, operation = '', bare] =
      this.#takeMatch(/\$(?:\{(\w+)(?:\[[@*0]\])?([^}]*)\}|(\w+|[@*#?]))/y) ?? [];
    const name = braced ?? bare;
    if (name === undefined) return this.#take();
    const value = name === 'PWD' ? this.#workingFolder() : this.#variables.get(name);
    if (/^:?[-=]/.test(operation))
      return value ?? operation.replace(/^:?[-=]/, '').replace(/.*[$"].*/, UNKNOWN);
    if (operation === '%/*' && value) return posix.dirname(value);
    return operation === '' ? (value ?? UNKNOWN) : UNKNOWN;
  }

  #takeParenthesised(): string {
    let depth = 0;
    const signs = /\\.|'[^'\n]*'|[()]/gs;
    signs.lastIndex = this.#index;
    for (let sign = signs.exec(this.#text); sign; sign = signs.exec(this.#text)) {
      depth += Number(sign[0] === '(') - Number(sign[0] === ')');
      if (depth === 0) return this.#take(signs.lastIndex - this.#index).slice(2, -1);
    }
    throw new BuildSyntaxError(this.#line, 'a $( is never closed');
  }

  #runInner(text: string): string {
    if (this.#depth >= MAX_NESTING) return UNKNOWN;
    const place = { path: this.#path, line: this.#line, folders: this.#folders };
    const inner = new Shell(text, place, new Map(this.#variables), this.#depth + 1);
    try {
      return inner.run();
    } catch (error) {
      // The text may be no shell command at all, but a sentence that mentions Asciidoctor.
      if (error instanceof BuildSyntaxError) return UNKNOWN;
      throw error;
    } finally {
      this.invocations.push(...inner.invocations);
    }
  }

  #skipHereDocument(end: string): void {
    let line = this.#takeMatch(/[^\n]*\n|[^\n]+/y);
    while (line && line[0].trim() !== end) line = this.#takeMatch(/[^\n]*\n|[^\n]+/y);
  }

  #workingFolder(): string {
    const [folder, other] = this.#folders;
    return folder === undefined || other !== undefined ? UNKNOWN : virtualPath(folder);
  }

  #execute(words: string[], line: number): void {
    for (let first = words[0]; first && (KEYWORD.test(first) || ASSIGNMENT.test(first)); first = words[0]) {
      const [, name, appends, value = ''] = ASSIGNMENT.exec(words.shift() ?? '') ?? [];
      if (name)
        this.#variables.set(name, bounded((appends ? (this.#variables.get(name) ?? '') : '') + value));
    }
    const [program, ...rest] = words;
    if (program === undefined) return;
    const operand = rest.find((word) => !word.startsWith('-'));
    this.#output = this.#predictOutput(program, rest, operand);
    if (program === 'cd' || program === 'pushd') this.#changeFolder(operand);
    else if (program === 'for' && operand)
      this.#variables.set(operand, rest.slice(2).join(NEXT_ITEM) || UNKNOWN);

    const invocation = readCommand(words, { path: this.#path, line, folders: this.#folders });
    if (invocation) this.invocations.push(invocation);
    // `sh -c` and `docker run` take a whole command as one word.
    else if (rest.at(-2)?.endsWith('c')) this.#runInner(rest.at(-1) ?? '');
  }

  /** The ways in which scripts find their own folder and the repository's root. */
  #predictOutput(program: string, words: readonly string[], operand: string | undefined): string {
    if (program === 'pwd') return this.#workingFolder();
    if (program === 'git' && words.includes('--show-toplevel')) return virtualPath('');
    if (!isKnown(operand)) return UNKNOWN;
    if (program === 'dirname') return posix.dirname(operand);
    if (program !== 'realpath' && program !== 'readlink') return UNKNOWN;
    return operand.startsWith('/') ? operand : posix.join(this.#workingFolder(), operand);
  }

  #changeFolder(target: string | undefined): void {
    const folders = isKnown(target)
      ? this.#folders.flatMap((folder) => resolveTarget(folder, target) ?? [])
      : [];
    this.#folders = [...new Set(folders)];
  }
}
