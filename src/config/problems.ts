import { z } from 'zod';
import { didYouMean } from '../core/nearest.js';
import { listOf } from '../core/words.js';

// The schema's complaints, in the words of someone who writes YAML.

export interface Problem {
  /** The way to the faulty key, such as `['mirrors', 0, 'to']`. */
  readonly keys: readonly PropertyKey[];
  readonly message: string;
  /** A misspelt key also leaves the right one missing, so it is the fault to show. */
  readonly isUnknownKey: boolean;
}

const KINDS: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  null: 'empty',
  number: 'a number',
  object: 'a mapping of keys',
  record: 'a mapping of keys',
  string: 'text',
};

/** The message of one issue. All but that of an unknown key continue a sentence that starts with the key. */
export function explainIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') {
    const [key = ''] = issue.keys;
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    return `Unknown key "${key}".${didYouMean(key, known) || ` The keys here are ${listOf(known)}.`}`;
  }
  if (issue.input === undefined) return 'is missing.';
  switch (issue.code) {
    case 'invalid_type':
      return wrongKind([issue.expected], issue.input);
    case 'invalid_value': {
      const values = issue.values.map(String);
      const guess = didYouMean(String(issue.input), values);
      return `is ${describe(issue.input)}, but must be ${listOf(values, 'or')}.${guess}`;
    }
    case 'too_small':
      return issue.origin === 'number'
        ? `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}.`
        : 'is empty.';
    case 'too_big':
      return `must be at most ${issue.maximum}.`;
    default:
      return `cannot be ${describe(issue.input)}.`;
  }
}

/** Where a value fits none of several forms, the form that it comes nearest to tells the fault best. */
export function mostTelling(issue: z.core.$ZodIssue, above: readonly PropertyKey[] = []): Problem {
  const keys = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys')
    return { keys: [...keys, ...issue.keys.slice(0, 1)], message: issue.message, isUnknownKey: true };
  let { message } = issue;
  if (issue.code === 'invalid_union') {
    const fitting = issue.errors
      .filter((form) => !form.some(isWrongKind))
      .sort((a, b) => a.length - b.length);
    const nearest = fitting[0]?.[0];
    if (nearest) return mostTelling(nearest, keys);
    const kinds = issue.errors.flat().filter(isWrongKind);
    if (kinds.length > 0 && issue.input !== undefined)
      message = wrongKind(
        kinds.map(({ expected }) => expected),
        issue.input,
      );
  }
  const isSentence = /^[A-Z]/.test(message);
  return { keys, message: `${nameOf(keys)}${isSentence ? ':' : ''} ${message}`, isUnknownKey: false };
}

function isWrongKind(issue: z.core.$ZodIssue): issue is z.core.$ZodIssueInvalidType {
  return issue.code === 'invalid_type' && issue.path.length === 0;
}

function wrongKind(expected: readonly string[], value: unknown): string {
  const kinds = listOf([...new Set(expected.map((kind) => KINDS[kind] ?? kind))], 'or');
  const needsQuotes = expected.includes('string') && ['number', 'boolean'].includes(typeof value);
  return `is ${describe(value)}, but must be ${kinds}.${needsQuotes ? ' Put it in quotes.' : ''}`;
}

function describe(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  return JSON.stringify(value).slice(0, 60);
}

function nameOf(keys: readonly PropertyKey[]): string {
  const name = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  return name ? `"${name.slice(1)}"` : 'The configuration';
}
