import { createContext, Script } from 'node:vm';

/** A manual's own pattern could backtrack for hours. No honest one takes a thousandth of this. */
const TIMEOUT_MILLISECONDS = 1000;

/** Matches the regular expressions of one manual. After one has timed out, it tries no others. */
export class PatternMatcher {
  #context: Record<string, unknown> | undefined;
  #hasTimedOut = false;
  readonly #script = new Script('pattern.test(text)');

  /** Whether a Python pattern matches a text as `re.match('^' + pattern + '$')` does. Undefined if it cannot be told. */
  matches(source: string, text: string): boolean | undefined {
    const pattern = compile(source);
    if (!pattern || this.#hasTimedOut) return undefined;
    this.#context = Object.assign(this.#context ?? createContext({}), { pattern, text });
    try {
      return this.#script.runInContext(this.#context, { timeout: TIMEOUT_MILLISECONDS }) === true;
    } catch {
      this.#hasTimedOut = true;
      return undefined;
    }
  }
}

function compile(source: string): RegExp | undefined {
  const [prefix = '', flags = ''] = /^\(\?([imsu]+)\)/.exec(source) ?? [];
  const body = source
    .slice(prefix.length)
    .replace(/\(\?P=(\w+)\)/g, '\\k<$1>')
    .replace(/\(\?P<|\\./g, (part) => ({ '(?P<': '(?<', '\\A': '^', '\\Z': '$' })[part] ?? part);
  try {
    // Sticky, since `re.match` also ties the later alternatives of `a|b` to the start.
    return new RegExp(`^${body}$`, `${flags.replace('u', '')}y`);
  } catch {
    return undefined;
  }
}
