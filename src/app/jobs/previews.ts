import { createHmac } from 'node:crypto';
import type { Preview } from '../../report/comment/changes.js';
import type { Report } from '../../report/report.js';
import type { PullJob } from '../job.js';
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
    await store.previews.put(id, page);
    previews.push({ manual, url: `${settings.publicUrl}/previews/${id}` });
  }
  return previews;
}
