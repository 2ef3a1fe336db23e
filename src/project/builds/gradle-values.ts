import { posix } from 'node:path';
import { isSign, parseGradle, splitAt, type Token } from './gradle-syntax.js';
import { BuildSyntaxError, bounded, isKnown, UNKNOWN } from './invocation.js';

/** What an expression in a Gradle script can refer to. Folders are absolute, or `UNKNOWN`. */
export interface GradleScope {
  readonly projectDir: string;
  readonly rootDir: string;
  /** Each variable's expression, and each value from `gradle.properties`. */
  readonly variables: ReadonlyMap<string, readonly Token[]>;
}

/** Members that turn a file or a provider into the same path in another type. */
const SAME_VALUE =
  /^(?:get|asFile|getAsFile|toString|toPath|toFile|(?:absolute|canonical)(?:Path|File)|get(?:Absolute|Canonical)Path|path|normalize|first|single|java|groovy|kotlin)$/;
const MAX_NESTING = 12;
/** Variables that one expression may look up. Some that double each other would never end. */
const MAX_LOOKUPS = 500;

/** The text of an expression: strings, `+`, variables, and Gradle's usual ways to name a folder. */
export function evaluate(tokens: readonly Token[], scope: GradleScope): string {
  return new Evaluator(scope).evaluate(tokens, 0);
}

class Evaluator {
  readonly #scope: GradleScope;
  #lookups = 0;

  constructor(scope: GradleScope) {
    this.#scope = scope;
  }

  evaluate(tokens: readonly Token[], depth: number): string {
    if (depth > MAX_NESTING || tokens.length === 0) return UNKNOWN;
    return bounded(
      splitAt(tokens, '+')
        .map((term) => this.#evaluateChain(term, depth + 1))
        .join(''),
    );
  }

  /** A chain such as `rootProject.file("docs").absolutePath`, from left to right. */
  #evaluateChain(term: readonly Token[], depth: number): string {
    const tokens = term.filter(
      (token) => !isSign(token, '.') && !(token.kind === 'word' && token.text === 'new'),
    );
    const written = tokens.map(({ text }) => text).join('.');
    const [, set, kind] =
      /^(?:project\.)?sourceSets\.(\w+)\.(?:get\.\(\.)?(\w+)\.srcDirs/.exec(written) ?? [];
    if (set) return `${this.#scope.projectDir}/src/${set}/${kind}`;

    let value: string | undefined;
    for (let index = 0; index < tokens.length; index++) {
      const [token, next] = [tokens[index], tokens[index + 1]];
      if (token?.kind === 'word') {
        const hasArguments = next?.kind === 'group' && next.text === '(';
        const args = hasArguments
          ? splitAt(next.tokens, ',').map((argument) => this.evaluate(argument, depth))
          : [];
        value = this.#member(value, token.text, args, depth);
        index += Number(hasArguments);
      } else if (value !== undefined) return UNKNOWN;
      else if (token?.kind === 'string')
        value = token.isTemplate ? this.#interpolate(token.text, depth) : token.text;
      else
        value = token?.kind === 'group' && token.text === '(' ? this.evaluate(token.tokens, depth) : UNKNOWN;
    }
    return value ?? UNKNOWN;
  }

  /** `owner` is the value so far: a folder stands for its project too. Undefined is the script's own project. */
  #member(
    owner: string | undefined,
    name: string,
    [first, second]: readonly string[],
    depth: number,
  ): string | undefined {
    const { projectDir, rootDir, variables } = this.#scope;
    const folder = owner ?? projectDir;
    const below = (parent: string, child = UNKNOWN): string => {
      if (!isKnown(child) || child.startsWith('/')) return child;
      return isKnown(parent) ? posix.join(parent, child) : UNKNOWN;
    };
    switch (name) {
      case 'project':
        return first === undefined ? owner : below(rootDir, first.replace(/^:/, '').replaceAll(':', '/'));
      case 'layout':
      case 'ext':
      case 'extra':
        return owner;
      case 'projectDir':
      case 'projectDirectory':
        return folder;
      case 'rootDir':
      case 'rootProject':
        return rootDir;
      case 'buildDir':
      case 'buildDirectory':
        return below(folder, 'build');
      case 'parentFile':
        return below(folder, '..');
      case 'file':
      case 'dir':
      case 'resolve':
        // Without an argument, it is a variable of that name.
        if (first === undefined) break;
        return below(folder, first);
      case 'File':
        return second === undefined ? below(projectDir, first) : below(below(projectDir, first), second);
    }
    if (owner !== undefined) return SAME_VALUE.test(name) ? owner : UNKNOWN;
    if (/^(?:true|false|null|\d+)$/.test(name)) return name;
    const variable = variables.get(/^(?:findP|p)roperty$/.test(name) ? (first ?? '') : name);
    return variable && this.#lookups++ < MAX_LOOKUPS ? this.evaluate(variable, depth) : UNKNOWN;
  }

  #interpolate(text: string, depth: number): string {
    return text.replace(
      /\\(.)|\$\{((?:[^{}]|\{[^{}]*\})*)\}|\$(\w+(?:\.[a-z]\w*)*)/g,
      (_, escaped?: string, braced?: string, bare?: string) => {
        if (escaped !== undefined) return escaped;
        try {
          return this.evaluate(parseGradle(braced ?? bare ?? ''), depth);
        } catch (error) {
          if (error instanceof BuildSyntaxError) return UNKNOWN;
          throw error;
        }
      },
    );
  }
}
