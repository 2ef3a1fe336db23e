import type { InstalledRepository, TagJob, TagScanJob } from '../job.js';
import type { Services } from '../services.js';
import { scanRefs } from './scan.js';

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
  const { queue } = services;
  const { repository } = job;
  const refs = await scanRefs(services, repository, `${PREFIX}*`, signal);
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

export function forgetTags({ store }: Services, repository: InstalledRepository): Promise<void> {
  return store.notes.delete(knownTagsKey(repository));
}
