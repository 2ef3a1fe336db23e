import { posix } from 'node:path';
import { resolveTarget, virtualPath } from '../../asciidoc/targets.js';
import { folderOf } from '../../core/paths.js';
import {
  absolutePath,
  BuildSyntaxError,
  bounded,
  type Invocation,
  isKnown,
  type ReadFile,
  UNKNOWN,
} from './invocation.js';
import { readShell } from './shell.js';

// Follows a makefile far enough to know its recipes: variables, conditionals, includes and the functions on text.

interface Recipe {
  readonly path: string;
  readonly line: number;
  readonly text: string;
  readonly prerequisites: string;
}

const ASSIGNMENT = /^(?:(?:export|override)\s+)*([^\s:#=+?!]+)\s*(::?=|[+?!]?=)\s*(.*)$/s;
const CONDITIONAL = /^(?:(else)\s*)?(ifn?def|ifn?eq)?\b\s*(.*)$/;
const MAX_INCLUDES = 20;
/** References that one makefile may expand. Variables that double each other would never end. */
const MAX_EXPANSIONS = 200_000;
const MAX_NESTING = 40;

export async function readMakefile(path: string, text: string, readFile: ReadFile): Promise<Invocation[]> {
  const makefile = new Makefile(path, readFile);
  await makefile.read(path, text);
  return makefile.recipes.flatMap((recipe) => {
    const prerequisites = wordsOf(makefile.expand(recipe.prerequisites).replaceAll('%', '*'));
    makefile.variables.set('<', prerequisites[0] ?? UNKNOWN).set('^', prerequisites.join(' '));
    const command = makefile.expand(recipe.text).replace(/^[\s@+-]+/, '');
    if (!/asciidoc|a2x/.test(command)) return [];
    const place = { path: recipe.path, line: recipe.line, folders: [folderOf(path)] };
    const isPattern = recipe.prerequisites.includes('%');
    return readShell(command, place).map((invocation) => ({ ...invocation, isExact: !isPattern }));
  });
}

class Makefile {
  readonly recipes: Recipe[] = [];
  readonly variables: Map<string, string>;
  readonly #folder: string;
  readonly #readFile: ReadFile;
  readonly #expanding = new Set<string>();
  #includes = 0;
  #expansions = 0;
  #nesting = 0;

  constructor(path: string, readFile: ReadFile) {
    this.#folder = folderOf(path);
    this.#readFile = readFile;
    const here = virtualPath(this.#folder);
    this.variables = new Map(
      Object.entries({ CURDIR: here, PWD: here, MAKEFILE_LIST: virtualPath(path), '@': UNKNOWN, '*': '*' }),
    );
  }

  async read(path: string, text: string): Promise<void> {
    /** For each open conditional: whether its present branch counts, and whether one has already. */
    const open: { line: number; isOn: boolean; wasOn: boolean }[] = [];
    let prerequisites: string | undefined;
    let definition: { name: string; lines: string[] } | undefined;
    for (const { line, text: whole } of logicalLines(text)) {
      const statement = whole.replace(/(?<!\\)#.*/s, '').trim();
      const isOn = open.every((conditional) => conditional.isOn);
      if (definition) {
        if (statement !== 'endef') definition.lines.push(whole);
        else if (isOn) this.variables.set(definition.name, definition.lines.join('\n'));
        if (statement === 'endef') definition = undefined;
      } else if (whole.startsWith('\t') && prerequisites !== undefined) {
        if (isOn) this.recipes.push({ path, line, text: whole, prerequisites });
      } else if (/^(?:ifn?def|ifn?eq|else|endif)\b/.test(statement)) {
        this.#followConditional(open, statement, line);
      } else if (statement.startsWith('define ')) {
        definition = { name: wordsOf(statement)[1] ?? '', lines: [] };
      } else if (isOn && statement !== '') {
        prerequisites = await this.#readStatement(statement);
      }
    }
    if (open[0]) throw new BuildSyntaxError(open[0].line, 'a conditional has no endif');
  }

  #followConditional(
    open: { line: number; isOn: boolean; wasOn: boolean }[],
    statement: string,
    line: number,
  ): void {
    const [, isElse, test, argument = ''] = CONDITIONAL.exec(statement) ?? [];
    const previous = isElse || !test ? open.pop() : { line, wasOn: false };
    if (!previous) throw new BuildSyntaxError(line, 'an else or an endif has no conditional');
    if (!isElse && !test) return;
    const isOn = !previous.wasOn && (!test || this.#holds(test, argument));
    open.push({ line: previous.line, isOn, wasOn: previous.wasOn || isOn });
  }

  /** Judges a condition as a plain `make` would, with nothing set on its command line. */
  #holds(test: string, argument: string): boolean {
    const isNegated = test.startsWith('ifn');
    if (test.endsWith('def')) return Boolean(this.variables.get(this.expand(argument))) !== isNegated;
    const sides = argument.startsWith('(') ? splitArguments(argument.slice(1, -1)) : wordsOf(argument);
    const [left, right] = sides.map((side) =>
      this.expand(side)
        .trim()
        .replace(/^(["'])(.*)\1$/, '$2'),
    );
    return (isKnown(left) && left === right) !== isNegated;
  }

  /** Gives the prerequisites where the statement starts a rule. */
  async #readStatement(statement: string): Promise<string | undefined> {
    const [, name, operator, value = ''] = ASSIGNMENT.exec(statement) ?? [];
    if (name !== undefined) {
      const old = this.variables.get(name);
      if (operator === '+=') this.variables.set(name, bounded(`${old ?? ''} ${value}`));
      else if (operator === '!=') this.variables.set(name, UNKNOWN);
      else if (operator?.startsWith(':'))
        this.variables.set(name, this.expand(value).replaceAll('$', '$$$$'));
      else if (operator === '=' || old === undefined) this.variables.set(name, value);
      return undefined;
    }
    if (/^[-s]?include\s/.test(statement)) {
      for (const target of wordsOf(this.expand(statement)).slice(1)) await this.#include(target);
      return undefined;
    }
    // A colon inside a reference, as in $(A:.x=.y), does not end the targets.
    const colon = statement
      .replace(/\$[({][^(){}]*[)}]/g, (reference) => ' '.repeat(reference.length))
      .lastIndexOf(':');
    return colon < 0 ? undefined : statement.slice(colon + 1).replace(/\|.*/s, '');
  }

  async #include(target: string): Promise<void> {
    const path = resolveTarget(this.#folder, target);
    const text =
      path === undefined || this.#includes++ >= MAX_INCLUDES ? undefined : await this.#readFile(path);
    if (path !== undefined && text !== undefined) await this.read(path, text);
  }

  expand(text: string): string {
    if (this.#nesting >= MAX_NESTING) return UNKNOWN;
    this.#nesting += 1;
    let result = '';
    let index = 0;
    for (let sign = text.indexOf('$'); sign >= 0; sign = text.indexOf('$', index)) {
      const isBracketed = text[sign + 1] === '(' || text[sign + 1] === '{';
      const end = isBracketed ? findClosing(text, sign + 1) : sign + 1;
      const reference = isBracketed ? text.slice(sign + 2, end) : text.charAt(end);
      result = bounded(
        result + text.slice(index, sign) + (reference === '$' ? '$' : this.#evaluate(reference)),
      );
      index = end + 1;
    }
    this.#nesting -= 1;
    return result + text.slice(index);
  }

  #evaluate(reference: string): string {
    if (this.#expansions++ > MAX_EXPANSIONS) return UNKNOWN;
    const [, name, written = ''] = /^([a-z-]+)\s+(.*)$/s.exec(reference) ?? [];
    if (name !== undefined)
      return this.#call(
        name,
        splitArguments(written).map((argument) => this.expand(argument)),
      );
    const [, variable = '', from, to = ''] = /^([^:]*)(?::([^=]*)=(.*))?/s.exec(this.expand(reference)) ?? [];
    if (this.#expanding.has(variable)) return UNKNOWN;
    this.#expanding.add(variable);
    const value = this.expand(this.variables.get(variable) ?? '');
    this.#expanding.delete(variable);
    if (from === undefined) return value;
    return this.#call('patsubst', from.includes('%') ? [from, to, value] : [`%${from}`, `%${to}`, value]);
  }

  #call(name: string, [first = '', second = '', third = '']: readonly string[]): string {
    const mapWords = (text: string, map: (word: string) => string): string =>
      wordsOf(text).map(map).join(' ');
    switch (name) {
      case 'shell':
        if (first.trim() === 'pwd') return virtualPath(this.#folder);
        return first.includes('--show-toplevel') ? virtualPath('') : UNKNOWN;
      // A wildcard stays a glob, which is matched against the repository later.
      case 'wildcard':
      case 'strip':
      case 'sort':
        return first.trim();
      case 'firstword':
        return wordsOf(first)[0] ?? '';
      case 'lastword':
        return wordsOf(first).at(-1) ?? '';
      case 'abspath':
      case 'realpath':
        return mapWords(first, (word) =>
          isKnown(word) ? posix.resolve(absolutePath(this.#folder, word)) : UNKNOWN,
        );
      case 'dir':
        return mapWords(first, (word) => (isKnown(word) ? `${posix.dirname(word)}/` : UNKNOWN));
      case 'notdir':
        return mapWords(first, (word) => posix.basename(word));
      case 'addprefix':
        return mapWords(second, (word) => first + word);
      case 'addsuffix':
        return mapWords(second, (word) => word + first);
      case 'patsubst':
        return mapWords(third, (word) => replacePattern(word, first.trim(), second.trim()));
      default:
        return UNKNOWN;
    }
  }
}

function* logicalLines(text: string): Generator<{ line: number; text: string }> {
  let line = 1;
  for (const whole of text.replace(/\r\n?/g, '\n').split(/(?<!\\)\n/)) {
    const parts = whole.split('\\\n');
    yield { line, text: parts.join(' ') };
    line += parts.length;
  }
}

function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** The index of the bracket that closes the one at `start`, or the text's length. */
function findClosing(text: string, start: number): number {
  const [opening, closing] = text[start] === '(' ? '()' : '{}';
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    depth += Number(text[index] === opening) - Number(text[index] === closing);
    if (depth === 0) return index;
  }
  return text.length;
}

function splitArguments(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '(' || text[index] === '{') index = findClosing(text, index);
    if (text[index] !== ',') continue;
    parts.push(text.slice(start, index));
    start = index + 1;
  }
  return [...parts, text.slice(start)];
}

function replacePattern(word: string, from: string, to: string): string {
  const [start = '', end] = from.split('%');
  if (end === undefined) return word === from ? to : word;
  if (!word.startsWith(start) || !word.endsWith(end)) return word;
  return to.replace('%', () => word.slice(start.length, word.length - end.length));
}
