// Builds Typst source. Text reaches it only as string literals, so a document can never be evaluated.

/** Typst source. Only this file makes it from a string. */
export class Code {
  constructor(readonly source: string) {}
}

/** A string becomes a literal, and undefined becomes `none`. */
export type Value = Code | string | number | boolean | undefined | readonly Value[];

/** A name that Galley's own source spells out: the type refuses a string computed from a document. */
type Name<T extends string> = string extends T ? never : T;

/** A variable of Typst or of the template in config/pdf. */
export function named<T extends string>(name: Name<T>): Code {
  return new Code(name);
}

/** A call. Options that are undefined keep the function's default. */
export function call<T extends string>(
  name: Name<T>,
  values: readonly Value[],
  options: Readonly<Record<string, Value>> = {},
): Code {
  const parts = values.map(sourceOf);
  for (const [option, value] of Object.entries(options)) {
    if (value !== undefined) parts.push(`${option}:${sourceOf(value)}`);
  }
  return new Code(`${name}(${parts.join(',')})`);
}

export function sequence(parts: readonly (Code | string | undefined)[]): Code {
  const sources = parts.filter((part) => part !== undefined).map(sourceOf);
  return new Code(sources.length > 1 ? `{${sources.join(';')}}` : (sources[0] ?? '[]'));
}

export function length(amount: number, unit: 'pt' | 'em' | '%' | 'fr'): Code {
  return new Code(`${sourceOf(amount)}${unit}`);
}

export function colour(hex: string | undefined): Code | undefined {
  return hex === undefined ? undefined : call('rgb', [hex]);
}

export function sourceOf(value: Value): string {
  if (value instanceof Code) return value.source;
  if (value === undefined) return 'none';
  if (typeof value === 'string') return `"${value.replace(/["\\\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, escaped)}"`;
  if (typeof value === 'number') return String(Number.isFinite(value) ? Number(value.toFixed(3)) : 0);
  if (typeof value === 'boolean') return String(value);
  return `(${value.map((item) => `${sourceOf(item)},`).join('')})`;
}

function escaped(character: string): string {
  // Half a surrogate pair is no character, and Typst refuses it.
  return /\p{Cs}/u.test(character) ? '\ufffd' : `\\u{${character.charCodeAt(0).toString(16)}}`;
}
