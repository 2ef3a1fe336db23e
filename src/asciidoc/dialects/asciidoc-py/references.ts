// AsciiDoc.py's conditional and system attribute references, such as {a?x} and {sys:date}.
import { evaluateCondition } from './conditions.js';
import type { PatternMatcher } from './python-pattern.js';
import { notRun, notSupported, type Unsupported } from './unsupported.js';

export interface ReferenceContext {
  valueOf(name: string): string | undefined;
  readonly patterns: PatternMatcher;
  /** `start` is how the reference begins in the manual, so that it can be found there. */
  report(start: string, unsupported: Unsupported): void;
}

const NAME = '[\\p{L}\\p{N}_][\\p{L}\\p{N}_-]*';
const SIMPLE = new RegExp(`(?<!\\\\)\\{(${NAME})\\}`, 'gu');
/** The start of a reference that Asciidoctor does not know. Its groups are a backslash, the names and the operator. */
const START = new RegExp(
  `(\\\\?)\\{(?:(${NAME}(?:[,+]${NAME})*)([=?!#%@$])|(eval3?|sys[23]?|include|template|set2|python-condition):)`,
  'gu',
);
const MAX_NESTING = 20;

/** Stands for a line that AsciiDoc.py drops. */
export const DROPPED: unique symbol = Symbol('dropped');
type Expansion = string | typeof DROPPED;

/** The reference that stands for the condition of an `ifeval`, until the attributes in it are known. */
export function conditionReference(condition: string): string {
  return `{python-condition:${encodeURIComponent(condition)}}`;
}

/** The first simple reference in a line to an attribute that is not defined. */
export function firstUndefinedName(line: string, context: ReferenceContext): string | undefined {
  return [...line.matchAll(SIMPLE)].find(([, name = '']) => context.valueOf(name) === undefined)?.[1];
}

/** Resolves the references of one line that Asciidoctor does not know, and leaves the others to it. */
export function expandReferences(line: string, context: ReferenceContext, depth = 0): Expansion {
  const starts = depth > MAX_NESTING ? [] : [...line.matchAll(START)];
  if (starts.length === 0) return withNestedValues(line, context);
  const closings = closingBraces(line);
  let result = '';
  let copied = 0;
  for (const match of starts) {
    const [start, backslash, names = '', operator, action] = match;
    if (match.index < copied) continue;
    if (backslash) {
      result += line.slice(copied, match.index);
      copied = match.index + 1;
      continue;
    }
    const end = closings.get(match.index);
    if (end === undefined) continue;
    const argument = line.slice(match.index + start.length, end);
    const chosen = action
      ? expandSystem(action, argument, context)
      : chooseText(names, operator ?? '', argument, context);
    const expanded = chosen === DROPPED ? chosen : expandReferences(chosen, context, depth + 1);
    if (expanded === DROPPED) return DROPPED;
    result += line.slice(copied, match.index) + expanded;
    copied = end + 1;
  }
  return withNestedValues(result + line.slice(copied), context);
}

/** Asciidoctor ends `{set:a:{b}}` at the first closing brace. */
function withNestedValues(line: string, context: ReferenceContext): string {
  return line.replace(/(?<!\\)\{(?:set|counter2?):(?:[^{}]|\{[^{}]*\})*\}/g, (reference) =>
    withValues(reference, context),
  );
}

/** For each opening brace, where it is closed. */
function closingBraces(line: string): Map<number, number> {
  const closings = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: brace, index } of line.matchAll(/[{}]/g)) {
    if (brace === '{') open.push(index);
    else closings.set(open.pop() ?? -1, index);
  }
  return closings;
}

function withValues(text: string, context: ReferenceContext): string {
  return text.replace(SIMPLE, (reference, name: string) => context.valueOf(name) ?? reference);
}

function chooseText(names: string, operator: string, text: string, context: ReferenceContext): Expansion {
  const isDefined = (name: string): boolean => context.valueOf(name) !== undefined;
  const isSet = names.includes(',') ? names.split(',').some(isDefined) : names.split('+').every(isDefined);
  // Several names have no value of their own.
  const isSingle = !/[,+]/.test(names);
  switch (operator) {
    case '=':
      if (!isSet) return text;
      return isSingle ? `{${names}}` : '';
    case '?':
      return isSet ? text : '';
    case '!':
      return isSet ? '' : text;
    case '#':
      return isSet ? text : DROPPED;
    case '%':
      return isSet ? DROPPED : text;
    default:
      return isSet ? chooseByPattern(names, operator, text, context) : DROPPED;
  }
}

/** `{name@PATTERN:IF[:ELSE]}`, or the form with `$`, which drops the line in place of giving no text. */
function chooseByPattern(name: string, operator: string, text: string, context: ReferenceContext): Expansion {
  const parts = text.split(/(?<!\\):/).map((part) => part.replaceAll('\\:', ':'));
  const [pattern = '', ifMatch, otherwise] = parts;
  const isMatch = context.patterns.matches(withValues(pattern, context), context.valueOf(name) ?? '');
  if (ifMatch === undefined || parts.length > 3 || isMatch === undefined) {
    const start = `{${name}${operator}`;
    context.report(start, {
      subject: `${start}${text}}`,
      problem: `Galley cannot evaluate the pattern in ${start}…}, so the reference is left out.`,
      advice: `Write ${start}PATTERN:TEXT:OTHER TEXT} with a simple pattern, and \\: for a colon.`,
    });
    return '';
  }
  if (operator === '@') return isMatch ? ifMatch : (otherwise ?? '');
  if (!isMatch) return otherwise ?? DROPPED;
  return ifMatch === '' && otherwise !== undefined ? DROPPED : ifMatch;
}

function expandSystem(action: string, argument: string, context: ReferenceContext): Expansion {
  if (action === 'set2') return `{set:${argument}}`;
  if (action === 'python-condition') return String(isConditionTrue(argument, context));
  const written = `{${action}:${argument}}`;
  const advice = action === 'include' ? 'Use include::FILE[] on a line of its own.' : 'Write its text here.';
  const isCode = /^(?:sys|eval)/.test(action);
  context.report(`{${action}:`, isCode ? notRun(written) : notSupported(written, 'it is left out', advice));
  return '';
}

function isConditionTrue(encoded: string, context: ReferenceContext): boolean {
  const condition = new URLSearchParams(`c=${encoded}`).get('c') ?? '';
  const expanded = expandReferences(condition, context, 1);
  if (expanded === DROPPED || firstUndefinedName(expanded, context) !== undefined) return false;
  const result = evaluateCondition(withValues(expanded, context));
  if (result === undefined)
    context.report('ifeval::', {
      subject: `ifeval::[${condition}]`,
      problem: 'Galley runs no Python from a document, so this condition counts as false.',
      advice: 'Use only comparisons of strings and numbers, with "and", "or", "not" and "in".',
    });
  return result ?? false;
}
