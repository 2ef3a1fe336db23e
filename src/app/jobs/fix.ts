import { openCommit } from '../../git/stored.js';
import { commitFixes, type FixOutcome } from '../../github/fixes.js';
import { getPull } from '../../github/pulls.js';
import type { FixJob } from '../job.js';
import type { Services } from '../services.js';
import type { JobContext } from './context.js';
import { fetchPull } from './pull.js';

const REFUSALS: Partial<Record<FixOutcome, string>> = {
  unchanged: 'None of them can be made without loss.',
  moved: 'The branch has moved since this commit. Press the button on the check of its newest commit.',
  fork: 'Galley cannot push to a fork.',
  protected: "The rules of the branch refuse Galley's commit.",
};

/** "Apply fixes". The commit sets off the next check by itself. */
export async function applyFixes(context: JobContext, job: FixJob): Promise<void> {
  const { remote, clone, log } = context;
  const { sha: commit, sender } = job;
  const pull = await getPull(remote, job.number);
  if (!pull.open) return reportFixesRefused(context, job, 'The pull request is closed.');
  const writes = await context.run('fixes', { commit, base: await fetchPull(context, pull, commit) });
  const outcome = await commitFixes(remote, clone, {
    pull,
    head: await openCommit(clone, commit),
    writes,
    sender,
  });
  // Someone without write access changes nothing, not even the check and its button.
  if (outcome === 'forbidden')
    log.warn(`${sender} may not write to ${remote.htmlUrl}, so no fixes were applied.`);
  const refusal = REFUSALS[outcome];
  if (refusal) await reportFixesRefused(context, job, refusal);
}

/** Checks the commit again, under a notice. A check run of its own would take the verdict's place. */
export function reportFixesRefused({ queue }: Services, job: FixJob, reason: string): Promise<void> {
  const { repository, number, sha, rerun } = job;
  return queue.add({
    kind: 'pull',
    repository,
    number,
    sha,
    rerun,
    notice: `The fixes were not applied. ${reason}`,
  });
}
