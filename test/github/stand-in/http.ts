import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Reply {
  status: number;
  /** A Buffer goes as it is, and anything else as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
}

/** An error that GitHub gives in the ordinary course of things. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly extra: { errors?: object[]; headers?: Record<string, string> } = {},
  ) {
    super(message);
  }
}

/** A request that a correct client never sends. It is refused, and listed in `violations`. */
export class Violation extends Refusal {}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, 'Not Found');
  return value;
}

export function invalid(resource: string, field: string, code: string, message?: string) {
  return new Refusal(422, 'Validation Failed', { errors: [{ resource, code, field, message }] });
}

/** One page of a list, with the link to the next. Some lists are wrapped in an object, under `key`. */
export function page(url: URL, items: unknown[], key?: string): Reply {
  const size = Math.min(100, Number(url.searchParams.get('per_page') ?? 30));
  const number = Number(url.searchParams.get('page') ?? 1);
  const slice = items.slice((number - 1) * size, number * size);
  const next = new URL(url);
  next.searchParams.set('page', String(number + 1));
  return {
    status: 200,
    body: key ? { total_count: items.length, [key]: slice } : slice,
    headers: number * size < items.length ? { link: `<${next}>; rel="next"` } : {},
  };
}

export async function readBody(stream: AsyncIterable<Buffer>) {
  const chunks: Buffer[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export async function listenOnLoopback(server: Server) {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
