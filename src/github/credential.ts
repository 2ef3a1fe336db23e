import { setTimeout } from 'node:timers/promises';

export interface MintedToken {
  readonly token: string;
  /** By this machine's clock, in milliseconds. */
  readonly mintedAt: number;
}

/** A token, or where to get one. An installation's token lasts an hour, so each request asks for it again. */
export type Credential = string | (() => Promise<string | MintedToken>);

/** GitHub may refuse a new token for a few seconds, until all its servers know of it. */
const TOKEN_LAG_MS = 6000;
const RETRY_MS = 1000;

/**
 * Sends a request with the credential's token. If GitHub refuses a token that was just minted, the request is
 * sent again with the same token: another new token would be refused in the same way.
 */
export async function withToken<T>(
  credential: Credential,
  send: (token: string) => T | Promise<T>,
  isRefusal: (error: unknown) => boolean,
  signal?: AbortSignal,
): Promise<T> {
  const given = typeof credential === 'string' ? credential : await credential();
  const { token, mintedAt } = typeof given === 'string' ? { token: given, mintedAt: 0 } : given;
  for (;;) {
    const isNew = Date.now() < mintedAt + TOKEN_LAG_MS;
    try {
      return await send(token);
    } catch (error) {
      if (!isNew || !isRefusal(error)) throw error;
      await setTimeout(RETRY_MS, undefined, { signal });
    }
  }
}
