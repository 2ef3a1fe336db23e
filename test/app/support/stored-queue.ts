import type { Repository } from '../../github/stand-in/index.js';
import { BROKEN, CONFIG, FIXABLE, library, MIRRORS } from './sample.js';

/**
 * What people did while the queues in test/app/fixtures were filled. Release 0.1.0 was killed in the middle of the
 * first job, and `afterFirst` waited for that. Gives the values that the fixtures have placeholders for.
 */
export async function causeStoredEvents(repo: Repository, afterFirst?: () => Promise<unknown>) {
  const running = await repo.openPull(BROKEN);
  await afterFirst?.();
  const waiting = await repo.openPull(FIXABLE);
  const group = await waiting.enqueue();
  await repo.tag('v1.0.0');
  const pushed = await repo.push('main', {
    [CONFIG]: `release: {}\n${MIRRORS}`,
    'lib/menu.i': library('thé'),
  });
  return {
    URL: repo.github.url,
    RUNNING: running.headSha,
    WAITING: waiting.headSha,
    GROUP: group,
    TAGGED: repo.head('v1.0.0')!,
    PUSHED: pushed,
  };
}
