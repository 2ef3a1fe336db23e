import { type GitOptions, runGit } from '../../git/run.js';
import { listRefs } from '../../github/transport.js';
import type { InstalledRepository, TagJob, TagScanJob } from '../job.js';
import type { Services } from '../services.js';

// GitHub drops the events of tags that are pushed more than three at a time. So the App keeps the names of the
// tags that it has seen. Those of its first look are old: no date says when a lightweight tag was made.

const PREFIX = 'refs/tags/';

interface KnownTags {
  readonly installation: number;
  readonly names: readonly string[];
}

const knownTagsKey = ({ id }: InstalledRepository): string => `tags/${id}`;

async function readKnownTags(
  { store }: Services,
  repository: InstalledRepository,
): Promise<readonly string[] | undefined> {
  const known = await store.notes.get<KnownTags>(knownTagsKey(repository));
  return known?.installation === repository.installation ? known.names : undefined;
}

function storeKnownTags(
  { store }: Services,
  repository: InstalledRepository,
  names: readonly string[],
): Promise<void> {
  return store.notes.set(knownTagsKey(repository), {
    installation: repository.installation,
    names,
  } satisfies KnownTags);
}

/** Queues a job for each tag that has appeared since the last look. */
export async function scanTags(services: Services, job: TagScanJob, signal: AbortSignal): Promise<void> {
  const { access, queue, settings } = services;
  const { repository } = job;
  const cloneUrl = repository.cloneUrl ?? (await access.remote(repository, signal)).cloneUrl;
  const token = (): Promise<string> => access.token(repository.installation, repository.id, signal);
  // A listing needs no clone, and most repositories that are scanned have none.
  const git = (args: readonly string[], options?: GitOptions): Promise<Buffer> =>
    runGit(settings.dataDir, args, { ...options, env: { ...options?.env, GIT_DIR: settings.dataDir } });
  const refs = await listRefs({ cloneUrl, token, signal }, { git }, [`${PREFIX}*`]);
  const tags = [...refs].map(([ref, sha]) => ({ tag: ref.slice(PREFIX.length), sha }));

  const known = job.installed ? undefined : await readKnownTags(services, repository);
  const seen = new Set(known);
  const added = known ? tags.filter(({ tag }) => !seen.has(tag)) : [];
  for (const newTag of added) await queue.add({ kind: 'tag', repository, ...newTag });
  if (added.length > 0 || tags.length !== known?.length)
    await storeKnownTags(
      services,
      repository,
      tags.map(({ tag }) => tag),
    );
}

export async function rememberTag(services: Services, { repository, tag }: TagJob): Promise<void> {
  const known = await readKnownTags(services, repository);
  if (!known) await services.queue.add({ kind: 'tag-scan', repository });
  else if (!known.includes(tag)) await storeKnownTags(services, repository, [...known, tag]);
}

/** Drops what the App holds of a repository that it was removed from. */
export async function forgetRepository(
  { store, clones }: Services,
  repository: InstalledRepository,
): Promise<void> {
  await store.notes.delete(knownTagsKey(repository));
  await clones.evict(clones.pathOf(repository.id));
}
