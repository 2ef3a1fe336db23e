import { readFileSync } from 'node:fs';
import {
  type Document,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import type { z } from 'zod';
import { ConfigError, messageOf } from '../core/errors.js';
import { packagePath } from '../core/package.js';
import { positionAt } from '../text/lines.js';
import { explainIssue, mostTelling, type Problem } from './problems.js';
import { type Config, type ConfigSchema, presetName } from './schema.js';

type Mapping = Record<string, unknown>;

/** The configuration in a YAML text. The first fault is thrown, with its line. */
export function parseConfig(text: string, path: string, schema: ConfigSchema): Config {
  const { data, lineOf } = parseYaml(text, path, schema, (own) => withPreset(own, schema.parse({})));
  const lines = Object.fromEntries(listKeyPaths(data, 3).map((keys) => [keys.join('.'), lineOf(keys)]));
  return { ...data, origin: { path, lines } };
}

/** The way to each key and list item, down to a depth. */
function listKeyPaths(value: unknown, depth: number): string[][] {
  if (depth === 0 || typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...listKeyPaths(inner, depth - 1).map((keys) => [key, ...keys]),
  ]);
}

/** The data in a YAML text, which must fit the schema. */
export function parseYaml<T>(
  text: string,
  path: string,
  schema: z.ZodType<T>,
  complete: (own: unknown) => unknown = (own) => own,
): { readonly data: T; lineOf(keys: Problem['keys']): number } {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    lineCounter,
    prettyErrors: false,
    merge: true,
  });
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  const lineOf = (keys: Problem['keys']): number => lineAt(offsetOf(document, keys));

  if (document.errors.length > 0) refuseUnusualSpaces(text, path);
  const own = toData(document, (offset, problem) => new ConfigError(path, lineAt(offset), problem));
  const result = schema.safeParse(complete(own), { error: explainIssue, reportInput: true });
  if (!result.success) {
    refuseUnusualSpaces(text, path);
    const problems = result.error.issues.map((issue) => mostTelling(issue));
    const [first] = problems.sort(
      (a, b) => Number(b.isUnknownKey) - Number(a.isUnknownKey) || lineOf(a.keys) - lineOf(b.keys),
    );
    throw new ConfigError(path, lineOf(first?.keys ?? []), first?.message ?? result.error.message);
  }
  return { data: result.data, lineOf };
}

/** YAML takes only spaces and tabs for white space, and its own message would not name the cause. */
function refuseUnusualSpaces(text: string, path: string): void {
  const match = /^[ \t]*(?:- +)*(?:[\w"'.-]+:?|-)?([\u00a0\u2000-\u200a\u202f\u205f\u3000])/m.exec(text);
  const isInValue =
    match !== null && /[\w"'.]$/.test(match[0].slice(0, -1)) && text[match.index + match[0].length] !== ':';
  if (!match || isInValue) return;
  const code = match[1]?.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  const name = code === '00A0' ? 'a no-break space' : 'an unusual space';
  const problem = `This line has ${name} (U+${code}), which YAML does not take for a space. Replace it with an ordinary one.`;
  throw new ConfigError(path, positionAt(text, match.index).line, problem);
}

function toData(document: Document, fault: (offset: number, problem: string) => Error): unknown {
  const [error] = [
    ...document.errors,
    ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'),
  ];
  if (error) {
    const reason = error.code === 'MULTIPLE_DOCS' ? 'It holds more than one document' : error.message;
    throw fault(error.pos[0], `This is not valid YAML. ${reason.replace(/\.$/, '')}.`);
  }
  visit(document, {
    Alias(_, alias, above) {
      const target = alias.resolve(document);
      if (target && above.includes(target))
        throw fault(alias.range?.[0] ?? 0, `The alias *${alias.source} stands inside what it names.`);
      if (target) return;
      const problem = `YAML takes *${alias.source} for an alias. Put a glob that starts with * in quotes.`;
      throw fault(alias.range?.[0] ?? 0, problem);
    },
    // An attribute is text, so the revnumber 1.10 must not become 1.1.
    Scalar(_, scalar, above) {
      const isAttribute = above.some((node) => isPair(node) && String(node.key) === 'attributes');
      if (isAttribute && typeof scalar.value === 'number') scalar.value = scalar.source;
    },
  });
  try {
    return document.toJS() ?? {};
  } catch (cause) {
    throw fault(0, `This YAML cannot be read. ${messageOf(cause)}.`);
  }
}

/** The keys laid over their preset. A key with nothing after it takes its default, where it has one. */
function withPreset(own: unknown, defaults: object): unknown {
  if (!isMapping(own)) return own;
  const given = Object.fromEntries(
    Object.entries(own).filter(([key, value]) => value !== null || !(key in defaults)),
  );
  const preset = presetName.safeParse(own.preset).data;
  if (!preset) return given;
  return merge(
    parseDocument(readFileSync(packagePath(`config/presets/${preset}.yml`), 'utf8')).toJS(),
    given,
  );
}

/** Mappings merge, with the upper one's keys last. Any other value replaces the lower one. */
function merge(lower: unknown, upper: unknown): unknown {
  if (!isMapping(lower) || !isMapping(upper)) return upper;
  return Object.fromEntries([
    ...Object.entries(lower).filter(([key]) => !Object.hasOwn(upper, key)),
    ...Object.entries(upper).map(([key, value]) => [key, merge(lower[key], value)]),
  ]);
}

function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Where the last of the keys is in the text, or the deepest of them that is there. */
function offsetOf(document: Document, keys: Problem['keys']): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of keys) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key) === key)
      : undefined;
    node = pair ? pair.value : isSeq(node) && node.items[Number(key)];
    const start = pair ? pair.key : node;
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return offset;
}
