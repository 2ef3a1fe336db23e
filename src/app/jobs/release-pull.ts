import { inlineText } from '../../core/markdown.js';
import { finishCheck } from '../../github/check-results.js';
import { describeOutcome, maintainReleasePull } from '../../github/release-pull/maintain.js';
import { reportOnCommit } from '../../github/reporting.js';
import { reportOf } from '../../report/report.js';
import type { ReleasePullJob } from '../job.js';
import { openCheck, setJobCommit } from './check-run.js';
import type { JobContext } from './context.js';
import { fetchDefaultBranch } from './publish.js';

/** Queues the job, if the default branch's configuration asks for a release pull request. */
export async function queueReleasePull(
  { run, queue }: JobContext,
  repository: ReleasePullJob['repository'],
  commit: string,
): Promise<void> {
  if (await run('releasePullSettings', { commit }))
    await queue.add({ kind: 'release-pull', repository, sha: commit });
}

/** Keeps the release pull request up to date, and tags its merge. Only a problem or a re-run gets a check run. */
export async function updateReleasePull(context: JobContext, job: ReleasePullJob): Promise<void> {
  const { remote, clone, queue, run } = context;
  let checked = job.sha;
  const outcome = await maintainReleasePull(remote, clone, {
    async fetchDefaultBranch() {
      const head = await fetchDefaultBranch(context, { tags: true });
      if (!job.rerun) checked = head;
      await setJobCommit(context, job, checked);
      return head;
    },
    readSettings: (commit) => run('releasePullSettings', { commit }),
    planBump: (commit) => run('bump', { commit }),
    chooseTag: (commit, recorded) => run('releaseTag', { commit, recorded }),
    // The tag's own event asks for the same job, but GitHub may drop that.
    release: (tag, sha) => queue.add({ kind: 'tag', repository: job.repository, tag, sha }),
  });

  if (outcome.kind === 'refused') {
    const notice = describeOutcome(outcome);
    await reportOnCommit(remote, await openCheck(context, job, checked), reportOf(outcome.findings), {
      notice,
    });
  } else if (outcome.kind === 'unknown-version') {
    await finishCheck(remote, await openCheck(context, job, checked), {
      conclusion: 'neutral',
      title: 'Galley cannot tell the next version',
      summary: inlineText(outcome.message),
    });
  } else if (job.rerun) {
    await finishCheck(remote, await openCheck(context, job, checked), {
      conclusion: 'success',
      title: 'The release pull request is up to date',
      summary: inlineText(describeOutcome(outcome)),
    });
  }
}
