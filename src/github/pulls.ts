import { GITHUB } from './limits.js';
import { type Remote, unlessMissing } from './remote.js';

export interface Pull {
  readonly number: number;
  readonly open: boolean;
  readonly headSha: string;
  readonly headRef: string;
  readonly baseRef: string;
  readonly baseSha: string;
  /** No token of Galley's can push to a fork. */
  readonly fromFork: boolean;
}

interface Side {
  readonly ref: string;
  readonly sha: string;
  /** Null for a fork that has been deleted. */
  readonly repo?: { readonly full_name: string } | null;
}

/** A pull request as replies and events give it. */
export interface PullData {
  readonly number: number;
  readonly state: string;
  readonly head: Side;
  readonly base: Side;
}

export function pullFrom({ number, state, head, base }: PullData, at?: Remote['at']): Pull {
  const home = base.repo?.full_name ?? `${at?.owner}/${at?.repo}`;
  return {
    number,
    open: state !== 'closed',
    headSha: head.sha,
    headRef: head.ref,
    baseRef: base.ref,
    baseSha: base.sha,
    fromFork: head.repo === null || (head.repo?.full_name ?? home) !== home,
  };
}

/** The pull request as it is now. Events arrive late and out of order. */
export async function getPull({ api, at }: Remote, number: number): Promise<Pull> {
  return pullFrom((await api.rest.pulls.get({ ...at, pull_number: number })).data, at);
}

/** The open pull requests, beginning with the one that changed last. */
export async function listOpenPulls({ api, at }: Pick<Remote, 'api' | 'at'>): Promise<Pull[]> {
  const query = {
    ...at,
    state: 'open',
    sort: 'updated',
    direction: 'desc',
    per_page: GITHUB.pageSize,
  } as const;
  return (await api.paginate(api.rest.pulls.list, query)).map((data) => pullFrom(data, at));
}

export async function canWrite({ api, at }: Remote, username: string): Promise<boolean> {
  const reply = await unlessMissing(api.rest.repos.getCollaboratorPermissionLevel({ ...at, username }));
  // GitHub gives the role "maintain" as write, and "triage" as read.
  return reply?.data.permission === 'admin' || reply?.data.permission === 'write';
}
