import { type GitOptions, runGit } from '../../git/run.js';
import type { Credential } from '../../github/credential.js';
import { connect, type Remote } from '../../github/remote.js';
import { listRefs } from '../../github/transport.js';
import type { InstalledRepository } from '../job.js';
import type { Services } from '../services.js';

// Scans only list things, in every repository of an installation. So they need no clone, and share one token.

type Scanned = Omit<InstalledRepository, 'id'> & { readonly id?: number };

function scanCredential(
  { access }: Services,
  { installation, id }: Scanned,
  signal: AbortSignal,
): Credential {
  return () => access.scanToken(installation, signal, id);
}

export function connectForScan(
  services: Services,
  repository: Scanned,
  signal: AbortSignal,
): Promise<Remote> {
  const { apiUrl, appId } = services.settings;
  return connect({
    ...repository,
    pause: services.access.pauseOf(repository.installation),
    apiUrl,
    appId,
    signal,
    token: scanCredential(services, repository, signal),
  });
}

export async function scanRefs(
  services: Services,
  repository: InstalledRepository,
  pattern: string,
  signal: AbortSignal,
): Promise<Map<string, string>> {
  const { dataDir } = services.settings;
  const cloneUrl = repository.cloneUrl ?? (await connectForScan(services, repository, signal)).cloneUrl;
  // GIT_DIR keeps git from finding a repository above the data folder.
  const git = (args: readonly string[], options?: GitOptions): Promise<Buffer> =>
    runGit(dataDir, args, { ...options, env: { ...options?.env, GIT_DIR: dataDir } });
  return listRefs({ cloneUrl, token: scanCredential(services, repository, signal), signal }, { git }, [
    pattern,
  ]);
}
