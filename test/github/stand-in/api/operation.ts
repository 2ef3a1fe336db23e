import type { Actor } from '../auth.js';
import type { Reply } from '../http.js';
import type { StandIn } from '../index.js';
import type { Repository } from '../repository.js';

export interface Call {
  github: StandIn;
  /** The repository in the path, for the operations that have one. */
  repo: Repository;
  actor: Actor;
  url: URL;
  /** From the path and the query. */
  params: any;
  body: any;
  bytes: Buffer;
  headers: Record<string, string | string[] | undefined>;
  /** An upload that breaks off. */
  breaksOff: boolean;
}

/** By OpenAPI id: the permission that the operation needs (`app` is the JWT), and what it does. */
export type Operations = Record<string, [permission: string, handle: (call: Call) => Reply]>;

export const ok = (body: unknown): Reply => ({ status: 200, body });
export const created = (body: unknown): Reply => ({ status: 201, body });

export function remove<T>(list: T[], item: T): Reply {
  list.splice(list.indexOf(item), 1);
  return { status: 204 };
}
