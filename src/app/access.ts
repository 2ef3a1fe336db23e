import { setTimeout } from 'node:timers/promises';
import { getOrCreate } from '../core/collections.js';
import type { Api } from '../github/api.js';
import { createAppClient, mintToken } from '../github/app-client.js';
import type { MintedToken } from '../github/credential.js';
import { connect, type Remote } from '../github/remote.js';
import type { InstalledRepository } from './job.js';
import { bookStart } from './pace.js';
import type { Settings } from './settings.js';

/** The App's ways into GitHub. Tokens are minted as jobs need them, and live in this process's memory alone. */
export interface Access {
  asApp(signal: AbortSignal): Promise<Api>;
  /** With a token for that repository alone. */
  remote(repository: InstalledRepository, signal: AbortSignal): Promise<Remote>;
  /** A token for listing refs, pull requests and repositories. One serves a whole installation. */
  scanToken(installation: number, signal: AbortSignal, repository?: number): Promise<MintedToken>;
  /** What the installation's running jobs in this process share, so that they all stop at a rate limit. */
  pauseOf(installation: number): { until: number };
  /** Waits until background work may send another write as the App. */
  pace(signal: AbortSignal): Promise<void>;
  /** Drops an installation's tokens, since GitHub may have revoked them. */
  forget(installation: number): void;
}

/** A token lasts an hour, and one request, such as a first fetch, may take minutes. */
const TOKEN_REUSE_MS = 45 * 60_000;

/** GitHub allows the App 180 writes a minute. Background work takes 130 at most, which leaves room for jobs. */
const BACKGROUND = { gapMs: 600, burst: 30 };

export function openAccess(settings: Settings, warn: (message: string) => void): Access {
  const { apiUrl, appId } = settings;
  const client = createAppClient(settings);
  const tokens = new Map<string, MintedToken>();
  const pauses = new Map<number, { until: number }>();
  const pauseOf = (installation: number): { until: number } =>
    getOrCreate(pauses, installation, () => ({ until: 0 }));
  let booked = 0;

  function findToken(installation: number, repository?: number): MintedToken | undefined {
    const known = tokens.get(`${installation}/${repository}`);
    return known && known.mintedAt + TOKEN_REUSE_MS > Date.now() ? known : undefined;
  }

  async function getToken(
    installation: number,
    repository: number | undefined,
    signal: AbortSignal,
  ): Promise<MintedToken> {
    const token =
      findToken(installation, repository) ??
      (await mintToken(await client.open(signal), installation, repository));
    tokens.set(`${installation}/${repository}`, token);
    return token;
  }

  async function pace(signal: AbortSignal): Promise<void> {
    const start = bookStart(BACKGROUND, booked);
    booked = start.booked;
    if (start.delayMs > 0) await setTimeout(start.delayMs, undefined, { signal });
  }

  return {
    asApp: client.open,
    pace,
    pauseOf,
    remote: ({ installation, id, ...named }, signal) =>
      connect({
        ...named,
        apiUrl,
        appId,
        signal,
        pause: pauseOf(installation),
        token: () => getToken(installation, id, signal),
        warn: (message) => warn(`${named.owner}/${named.repo}: ${message}`),
      }),
    async scanToken(installation, signal, repository) {
      const known = findToken(installation, repository) ?? findToken(installation);
      if (known) return known;
      await pace(signal);
      return getToken(installation, undefined, signal);
    },
    forget(installation) {
      for (const key of tokens.keys()) if (key.startsWith(`${installation}/`)) tokens.delete(key);
    },
  };
}
