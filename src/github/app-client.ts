import { sign } from 'node:crypto';
import { type Api, type ApiAccess, openApi } from './api.js';
import type { MintedToken } from './credential.js';
import { hasStatus, isHttpError } from './failure.js';
import { GITHUB } from './limits.js';

// The requests that the App makes as itself, and the lists of what it is installed on.

export interface AppCredentials {
  readonly apiUrl: string;
  readonly appId: number;
  readonly privateKey: string;
}

export interface AppClient {
  open(signal?: AbortSignal): Promise<Api>;
  /** How far GitHub's clock is ahead of this machine's, as of its last reply. */
  clockOffsetMs(): number;
}

export interface ListedRepository {
  readonly id: number;
  readonly owner: string;
  readonly repo: string;
  readonly cloneUrl: string;
  readonly archived: boolean;
}

/** The `Date` header has whole seconds, and a reply takes time to arrive. */
const CLOCK_TOLERANCE_MS = 10_000;

/** GitHub refuses a JWT whose times do not fit its own clock, so the times are taken from its replies. */
export function createAppClient({ apiUrl, appId, privateKey }: AppCredentials): AppClient {
  let offsetMs = 0;
  const readClock = (date: string | undefined): void => {
    const time = Date.parse(date ?? '');
    if (Number.isFinite(time)) offsetMs = time - Date.now();
  };
  return {
    clockOffsetMs: () => offsetMs,
    async open(signal) {
      const token = async (): Promise<string> => createJwt(appId, privateKey, Date.now() + offsetMs);
      const api = await openApi({ apiUrl, token, signal });
      api.hook.wrap('request', async (request, options) => {
        const assumedMs = offsetMs;
        try {
          const response = await request(options);
          readClock(response.headers.date);
          return response;
        } catch (error) {
          if (isHttpError(error)) readClock(error.response?.headers.date);
          if (!hasStatus(error, 401) || Math.abs(offsetMs - assumedMs) < CLOCK_TOLERANCE_MS) throw error;
          return request(options);
        }
      });
      return api;
    },
  };
}

/** Written here because Probot's JWT can be given neither GitHub's time nor a client without retries. */
function createJwt(appId: number, privateKey: string, nowMs: number): string {
  const encode = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64url');
  const now = Math.floor(nowMs / 1000);
  // GitHub allows an expiry of up to ten minutes from now. Both ends leave a minute for error.
  const signed = `${encode({ alg: 'RS256', typ: 'JWT' })}.${encode({ iat: now - 60, exp: now + 540, iss: appId })}`;
  return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
}

/** A token for a whole installation, or for one of its repositories. */
export async function mintToken(api: Api, installation: number, repository?: number): Promise<MintedToken> {
  const { data } = await api.request('POST /app/installations/{installation_id}/access_tokens', {
    installation_id: installation,
    repository_ids: repository === undefined ? undefined : [repository],
  });
  return { token: data.token, mintedAt: Date.now() };
}

/** The ids of the installations that are not suspended. */
export async function listInstallations(api: Api): Promise<number[]> {
  const all = await api.paginate(api.rest.apps.listInstallations, { per_page: GITHUB.pageSize });
  return all.filter(({ suspended_at }) => !suspended_at).map(({ id }) => id);
}

/** The repositories that an installation's token covers. */
export async function listRepositories(access: ApiAccess): Promise<ListedRepository[]> {
  const api = await openApi(access);
  const all = await api.paginate(api.rest.apps.listReposAccessibleToInstallation, {
    per_page: GITHUB.pageSize,
  });
  return all.map(({ id, owner, name, clone_url, archived }) => ({
    id,
    owner: owner.login,
    repo: name,
    cloneUrl: clone_url,
    archived,
  }));
}
