import type { InstalledRepository, RemovalJob } from '../job.js';
import type { Services } from '../services.js';
import { deletePreviews, forgetPreviews } from './previews.js';
import { forgetTags } from './tag-scan.js';

// When the App is removed from a repository, it deletes the clone, the previews and the list of tags. A note says
// when that happened, so that each machine deletes its own clone as soon as no job is using it.

const removalKey = (id: number): string => `removed/${id}`;

export async function removeRepository(services: Services, { kind, repository }: RemovalJob): Promise<void> {
  const { store, clones, queue, access } = services;
  access.forget(repository.installation);
  await store.notes.set(removalKey(repository.id), Date.now());
  await deletePreviews(services, repository);
  await clones.evict(clones.pathOf(repository.id));
  // Only the check lane writes the list of previews.
  if (kind === 'check-lane-removal') return forgetPreviews(services, repository);
  await forgetTags(services, repository);
  // A check that is under way may yet store a preview. This job runs after it.
  await queue.add({ kind: 'check-lane-removal', repository });
}

/** Deletes this machine's clones of the repositories that the App was removed from. */
export async function evictRemovedClones({ store, clones }: Services): Promise<void> {
  for (const id of await clones.list())
    if (await store.notes.get<number>(removalKey(id))) await clones.evict(clones.pathOf(id));
}

/** A job that began after the removal and succeeded shows that the App has been installed again. */
export async function markInstalled(
  { store }: Services,
  { id }: Pick<InstalledRepository, 'id'>,
  jobStart: number,
): Promise<void> {
  const removedAt = await store.notes.get<number>(removalKey(id));
  if (removedAt !== undefined && removedAt < jobStart) await store.notes.delete(removalKey(id));
}
