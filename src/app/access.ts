import type { Probot } from 'probot';
import type { Api } from '../github/api.js';
import { connectApp } from '../github/deliveries.js';
import { connect, type Remote } from '../github/remote.js';
import type { InstalledRepository } from './job.js';
import type { Settings } from './settings.js';

/** The App's ways into GitHub. Tokens are fetched as jobs need them, and live in this process's memory alone. */
export interface Access {
  asApp(signal: AbortSignal): Promise<Api>;
  /** A token for a whole installation, or for just one of its repositories. */
  token(installation: number, repository: number | undefined, signal: AbortSignal): Promise<string>;
  remote(repository: InstalledRepository, signal: AbortSignal): Promise<Remote>;
  /** Drops an installation's tokens, since GitHub may have revoked them. */
  forget(installation: number): void;
}

/** A token lasts an hour, and one request, such as a first fetch, may take minutes. */
const TOKEN_REUSE_MS = 45 * 60_000;

export function openAccess(probot: Probot, { apiUrl, appId }: Settings): Access {
  const tokens = new Map<string, { token: string; until: number }>();

  const jwt = async (): Promise<string> =>
    ((await (await probot.auth()).auth({ type: 'app' })) as { token: string }).token;
  const asApp = (signal: AbortSignal): Promise<Api> => connectApp({ apiUrl, jwt, signal });

  async function token(
    installation: number,
    repository: number | undefined,
    signal: AbortSignal,
  ): Promise<string> {
    const key = `${installation}/${repository}`;
    const known = tokens.get(key);
    if (known && known.until > Date.now()) return known.token;
    const { data } = await (await asApp(signal)).request(
      'POST /app/installations/{installation_id}/access_tokens',
      {
        installation_id: installation,
        repository_ids: repository === undefined ? undefined : [repository],
      },
    );
    tokens.set(key, { token: data.token, until: Date.now() + TOKEN_REUSE_MS });
    return data.token;
  }

  return {
    asApp,
    token,
    remote: ({ installation, id, ...named }, signal) =>
      connect({ ...named, apiUrl, appId, signal, token: () => token(installation, id, signal) }),
    forget(installation) {
      for (const key of tokens.keys()) if (key.startsWith(`${installation}/`)) tokens.delete(key);
    },
  };
}
