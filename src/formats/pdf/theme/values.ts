// The values of an asciidoctor-pdf theme: variables, arithmetic, lengths and colours.
import { parseLength } from '../../../config/paper.js';

/** Every key is flat and has hyphens, as in `heading-h2-font-size`. */
export type ThemeValues = Map<string, unknown>;

const NUMBER = '(-?\\d+(?:\\.\\d+)?)';
const PRODUCT = new RegExp(`${NUMBER} +([*/^]) +${NUMBER}`);
const SUM = new RegExp(`${NUMBER} +([-+]) +${NUMBER}`);
const OPERATIONS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
};

/** No real value is longer, and variables that refer to one another could grow without end. */
const LONGEST_VALUE = 2000;

/** Replaces each `$variable`. One that is a whole value keeps its type. */
export function expandVariables(value: unknown, lookUp: (name: string) => unknown): unknown {
  if (Array.isArray(value))
    return value.slice(0, 8).map((item) => (Array.isArray(item) ? '' : expandVariables(item, lookUp)));
  if (typeof value !== 'string') return value;
  const lone = /^\$([a-z\d_-]+)$/.exec(value)?.[1];
  if (lone) return lookUp(lone) ?? value;
  return value
    .slice(0, LONGEST_VALUE)
    .replace(/\$([a-z\d_-]+)/g, (reference, name: string) => String(lookUp(name) ?? reference))
    .slice(0, LONGEST_VALUE);
}

/** Works out `round(10.5 * 1.25)` or `0.5in`, to a number of points. Any other text stays as it is. */
export function evaluate(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(evaluate);
  if (typeof value !== 'string') return value;
  const [, rounding, inner] = /^(round|floor|ceil)\((.*)\)$/.exec(value) ?? [];
  let expression = (inner ?? value).replace(/\d*\.?\d+(?:in|mm|cm|p[txc])\b/g, (length) =>
    String(parseLength(length)),
  );
  for (const pattern of [PRODUCT, SUM]) {
    while (pattern.test(expression))
      expression = expression.replace(
        pattern,
        (_, a, sign: string, b) => OPERATIONS[sign]?.(Number(a), Number(b)).toFixed(6) ?? '',
      );
  }
  if (!/^-?\d*\.?\d+$/.test(expression)) return value;
  return rounding ? Math[rounding as 'round'](Number(expression)) : Number(expression);
}

/** `#rrggbb`, with zero opacity for `transparent`. A theme writes hex digits, or a list of RGB or CMYK values. */
export function parseColour(value: unknown): string | undefined {
  if (value === 'transparent') return '#00000000';
  if (Array.isArray(value)) return parseChannels(value);
  const digits = /^#?([\da-f]{3}|[\da-f]{6})$/i.exec(String(value))?.[1]?.toLowerCase();
  return digits && `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
}

function parseChannels(list: readonly unknown[]): string | undefined {
  const numbers = list.map((channel) => Number.parseFloat(String(channel)));
  const shares = numbers.map((share, index) =>
    share > 1 || String(list[index]).endsWith('%') ? share / 100 : share,
  );
  const black = shares[3] ?? 0;
  const rgb = list.length === 4 ? shares.slice(0, 3).map((ink) => 255 * (1 - ink) * (1 - black)) : numbers;
  if (rgb.length !== 3 || !rgb.every((channel) => channel >= 0 && channel <= 255)) return undefined;
  return `#${rgb.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

/** One to four lengths in the order of CSS, as top, right, bottom and left. */
export function parseSides(value: unknown): [number, number, number, number] | undefined {
  const sides = [value].flat();
  if (sides.length > 4 || !sides.every((side) => typeof side === 'number' && Math.abs(side) <= 2000))
    return undefined;
  const [top = 0, right = top, bottom = top, left = right] = (sides as number[]).map((side) =>
    Math.max(0, side),
  );
  return [top, right, bottom, left];
}
