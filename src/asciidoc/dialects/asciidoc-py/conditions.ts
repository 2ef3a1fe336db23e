// The condition of an `ifeval` is Python. Galley runs none, but it can work out comparisons of plain values.

type Value = string | number | boolean | null | readonly Value[];

const TOKEN = /\s*(-?\d+(?:\.\d+)?|"[^"\\]*"|'[^'\\]*'|[=!<>]=|[<>()[\],]|\w+)/gy;
const CONSTANTS = new Map<string, Value>([
  ['True', true],
  ['False', false],
  ['None', null],
]);
const MAX_TOKENS = 500;

class UnreadableCondition extends Error {}

/** Undefined if the condition has more than strings, numbers, lists, comparisons, `in`, `and`, `or` and `not`. */
export function evaluateCondition(condition: string): boolean | undefined {
  const matches = [...condition.matchAll(TOKEN)];
  const length = matches.reduce((sum, [token]) => sum + token.length, 0);
  if (length < condition.trimEnd().length || matches.length > MAX_TOKENS) return undefined;
  const tokens = matches.map(([, token = '']) => token);
  try {
    const value = readOr(tokens);
    return tokens.length === 0 ? isTrue(value) : undefined;
  } catch (error) {
    if (error instanceof UnreadableCondition) return undefined;
    throw error;
  }
}

function isTrue(value: Value): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** Removes some tokens from the front, if they are there. */
function take(tokens: string[], ...wanted: string[]): boolean {
  const isThere = wanted.every((token, index) => tokens[index] === token);
  if (isThere) tokens.splice(0, wanted.length);
  return isThere;
}

function readOr(tokens: string[]): Value {
  const left = readAnd(tokens);
  if (!take(tokens, 'or')) return left;
  const right = readOr(tokens);
  return isTrue(left) ? left : right;
}

function readAnd(tokens: string[]): Value {
  const left = readNot(tokens);
  if (!take(tokens, 'and')) return left;
  const right = readAnd(tokens);
  return isTrue(left) ? right : left;
}

function readNot(tokens: string[]): Value {
  return take(tokens, 'not') ? !isTrue(readNot(tokens)) : readComparisons(tokens);
}

/** As in Python, `1 < x < 3` means `1 < x and x < 3`. */
function readComparisons(tokens: string[]): Value {
  let left = readValue(tokens);
  let result: boolean | undefined;
  for (;;) {
    const operator = ['==', '!=', '<', '<=', '>', '>=', 'in', 'not in'].find((name) =>
      take(tokens, ...name.split(' ')),
    );
    if (!operator) return result ?? left;
    const right = readValue(tokens);
    result = compare(left, operator, right) && (result ?? true);
    left = right;
  }
}

function compare(left: Value, operator: string, right: Value): boolean {
  const isEqual = (other: Value): boolean => JSON.stringify(left) === JSON.stringify(other);
  if (operator === '==' || operator === '!=') return isEqual(right) === (operator === '==');
  if (operator.endsWith('in')) {
    if (Array.isArray(right)) return right.some(isEqual) === (operator === 'in');
    if (typeof left !== 'string' || typeof right !== 'string') throw new UnreadableCondition();
    return right.includes(left) === (operator === 'in');
  }
  if (typeof left === 'object' || typeof right === 'object' || typeof left !== typeof right)
    throw new UnreadableCondition();
  if (left === right) return operator.endsWith('=');
  return left < right === operator.startsWith('<');
}

function readValue(tokens: string[]): Value {
  const token = tokens.shift() ?? '';
  if (/^["']/.test(token)) return token.slice(1, -1);
  if (/^-?[\d.]+$/.test(token)) return Number(token);
  if (token === '(' || token === '[') return readList(tokens, token === '(' ? ')' : ']');
  const constant = CONSTANTS.get(token);
  if (constant === undefined) throw new UnreadableCondition();
  return constant;
}

/** A list, a tuple, or one value in parentheses. */
function readList(tokens: string[], closing: string): Value {
  const values: Value[] = [];
  while (!take(tokens, closing)) {
    const value = readOr(tokens);
    if (values.length === 0 && closing === ')' && take(tokens, ')')) return value;
    values.push(value);
    if (!take(tokens, ',') && tokens[0] !== closing) throw new UnreadableCondition();
  }
  return values;
}
