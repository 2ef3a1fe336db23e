import { GalleyError } from '../core/errors.js';
import { gitValue, type Repository } from '../git/repository.js';
import { apiUrlOfHost, GITHUB_COM_API, parseApiUrl } from './hosts.js';
import { type Address, connect, type Described, type Remote } from './remote.js';
import { withRetries } from './retry.js';

type Environment = Readonly<Record<string, string | undefined>>;

/** Reaches the repository that a workflow or a person's shell names, or else the clone's `origin`. */
export async function connectFromEnvironment(
  repository: Repository,
  env: Environment,
  onRetry?: (message: string) => void,
  described?: Described & Pick<Address, 'warn'>,
): Promise<Remote> {
  const address = addressFrom(env, await gitValue(repository, ['config', '--get', 'remote.origin.url']));
  const inWorkflow = Boolean(env.GITHUB_EVENT_NAME);
  return withRetries(() => connect({ warn: onRetry, inWorkflow, ...described, ...address }), onRetry);
}

export function addressFrom(env: Environment, origin: string | undefined): Address {
  const token = (env.GITHUB_TOKEN || env.GH_TOKEN)?.trim();
  if (!token)
    throw new GalleyError(
      'Publishing needs a token. Set GITHUB_TOKEN to one with the permission "contents: write".',
    );
  // The error for a bad header would quote it.
  if (!/^[!-~]+$/.test(token))
    throw new GalleyError('The token holds a space or a character that no token has.');

  // https://HOST/acme/manual.git, ssh://git@HOST:22/acme/manual or git@HOST:acme/manual.git
  const [, host, path] =
    /^(?:[\w+]+:\/\/)?(?:[^/@]+@)?([^/:]+)(?::\d+\/|[:/])\/?([^/]+\/[^/]+?)(?:\.git)?\/*$/.exec(
      origin ?? '',
    ) ?? [];
  const [, owner, repo] = /^([\w.-]+)\/([\w.-]+)$/.exec(env.GITHUB_REPOSITORY || path || '') ?? [];
  if (!owner || !repo)
    throw new GalleyError(
      'Cannot tell which repository on GitHub this is. Set GITHUB_REPOSITORY to OWNER/NAME.',
    );
  return { apiUrl: apiUrlFrom(env, host), owner, repo, token };
}

/** The token goes only where the user has said, and never to a host just because a clone came from it. */
function apiUrlFrom({ GITHUB_API_URL, GHE_HOST, GHE_PROTOCOL }: Environment, host = 'github.com'): string {
  const named = GITHUB_API_URL || (GHE_HOST && apiUrlOfHost(GHE_HOST, GHE_PROTOCOL || undefined));
  if (named) return parseApiUrl(named);
  if (/^(?:www\.|ssh\.)?github\.com$/i.test(host)) return GITHUB_COM_API;
  throw new GalleyError(
    `The remote "origin" is on ${host}, not on github.com. Set GITHUB_API_URL to the API's address, such as ${apiUrlOfHost(host)}.`,
  );
}
