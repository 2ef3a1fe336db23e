import { createHmac } from 'node:crypto';
import type { Preview } from '../../report/comment/changes.js';
import type { Report } from '../../report/report.js';
import type { InstalledRepository, PullJob } from '../job.js';
import type { Services } from '../services.js';
import { PREVIEW_LIFETIME_MS, type Store } from '../store/store.js';
import type { JobContext } from './context.js';

/** Stores a preview of each changed manual, and gives their addresses. */
export async function storePreviews(
  { settings, store, signal, run, logError }: JobContext,
  { repository, number }: PullJob,
  { commit, base }: { readonly commit: string; readonly base: string },
  { changes }: Report,
): Promise<Preview[]> {
  const manuals = [...new Set(changes.map(({ manual }) => manual))];
  if (!settings.publicUrl || manuals.length === 0) return [];
  const caption = `Preview of ${repository.owner}/${repository.repo}#${number} at ${commit.slice(0, 7)}`;
  const pages = await run('previews', { commit, base, manuals, caption }, signal).catch((error: unknown) => {
    signal.throwIfAborted();
    // The verdict stands without them.
    logError(error);
    return [];
  });
  const previews: Preview[] = [];
  for (const { manual, page } of pages) {
    // Only the App's key can work it out, and a repeated job arrives at the same one, so the comment stays as it is.
    const id = createHmac('sha256', settings.privateKey)
      .update(JSON.stringify(['preview', repository.id, number, commit, manual]))
      .digest('hex')
      .slice(0, 40);
    await recordPreview(store, repository, id);
    await store.previews.put(id, page);
    previews.push({ manual, url: `${settings.publicUrl}/previews/${id}` });
  }
  return previews;
}

/** The ids of a repository's previews, each with the time at which it expires. */
type PreviewList = Readonly<Record<string, number>>;

const previewListKey = ({ id }: InstalledRepository): string => `previews/${id}`;

async function recordPreview({ notes }: Store, repository: InstalledRepository, id: string): Promise<void> {
  const listed = Object.entries((await notes.get<PreviewList>(previewListKey(repository))) ?? {});
  const live = Object.fromEntries(listed.filter(([, expiry]) => expiry > Date.now()));
  await notes.set(previewListKey(repository), { ...live, [id]: Date.now() + PREVIEW_LIFETIME_MS });
}

export async function deletePreviews({ store }: Services, repository: InstalledRepository): Promise<void> {
  const listed = (await store.notes.get<PreviewList>(previewListKey(repository))) ?? {};
  for (const id of Object.keys(listed)) await store.previews.delete(id);
}

export function forgetPreviews({ store }: Services, repository: InstalledRepository): Promise<void> {
  return store.notes.delete(previewListKey(repository));
}
