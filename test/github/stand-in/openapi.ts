import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { getOrCreate, once } from '../../../src/core/collections.js';
import { Violation } from './http.js';

// Requests are routed and validated by GitHub's own description of its API.

const description = once(() => {
  const path = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json');
  return JSON.parse(readFileSync(path, 'utf8'));
});

function follow(node: any) {
  if (!node.$ref) return node;
  const names: string[] = node.$ref.split('/').slice(1);
  return names.reduce((parent, name) => parent[name], description());
}

/** A schema with its references written out, since compiling the whole description would take seconds. */
function inline(schema: object): object {
  return JSON.parse(JSON.stringify(schema), (_, node) => (node?.$ref ? inline(follow(node)) : node));
}

const routes = once(() =>
  Object.entries<any>(description().paths)
    .flatMap(([template, methods]) =>
      Object.entries<any>(methods).map(([method, operation]) => {
        const parameters: any[] = (operation.parameters ?? []).map(follow);
        const spans = (name: string) => parameters.find((one) => one.name === name)?.['x-multi-segment'];
        const names = [...template.matchAll(/\{(.+?)\}/g)].map((match) => match[1]!);
        const source = template.replace(/\{(.+?)\}/g, (_, name) => (spans(name) ? '(.+)' : '([^/]+)'));
        const literal = template.replace(/\{.+?\}/g, '').length;
        return { method, operation, parameters, names, literal, pattern: new RegExp(`^${source}$`) };
      }),
    )
    // `releases/latest` must win over `releases/{release_id}`.
    .sort((a, b) => b.literal - a.literal),
);

export type Route = NonNullable<ReturnType<typeof findRoute>>;

export function findRoute(method: string, path: string) {
  const route = routes().find((one) => one.method === method.toLowerCase() && one.pattern.test(path));
  if (!route) return undefined;
  const values = route.pattern.exec(path)!.slice(1).map(decodeURIComponent);
  const params: Record<string, any> = Object.fromEntries(route.names.map((name, at) => [name, values[at]]));
  return { ...route, id: route.operation.operationId as string, params };
}

const validators = new Map<string, any>();
const compilers = once(() =>
  [false, true].map((coerceTypes) => addFormats(new Ajv({ strict: false, coerceTypes, logger: false }))),
);

function assertValid(key: string, schema: object, value: unknown, coerce: boolean) {
  const validate = getOrCreate(validators, key, () => compilers()[Number(coerce)]!.compile(inline(schema)));
  if (validate(value)) return;
  const [{ instancePath, message, params }] = validate.errors;
  throw new Violation(422, `Invalid request: ${instancePath} ${message} ${JSON.stringify(params)}`);
}

/** The request's parameters and body. GitHub ignores fields that it does not know; here they are faults. */
export function validateRequest(route: Route, url: URL, bytes: Buffer) {
  const params = { ...Object.fromEntries(url.searchParams), ...route.params };
  const schema = {
    type: 'object',
    properties: Object.fromEntries(route.parameters.map((one) => [one.name, follow(one.schema)])),
    required: route.parameters.filter((one) => one.required).map((one) => one.name),
    additionalProperties: false,
  };
  assertValid(`${route.id} parameters`, schema, params, true);

  const json = route.operation.requestBody?.content['application/json']?.schema;
  if (!json) return { params, body: undefined };
  const body = parse(bytes);
  assertValid(route.id, { ...follow(json), additionalProperties: false }, body, false);
  return { params, body };
}

function parse(bytes: Buffer) {
  try {
    return bytes.length > 0 ? JSON.parse(bytes.toString()) : {};
  } catch {
    throw new Violation(400, 'Problems parsing JSON');
  }
}
