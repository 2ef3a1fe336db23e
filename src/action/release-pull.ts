import { resolveCommit } from '../git/repository.js';
import type { AtCommit } from '../github/open-project.js';
import { describeOutcome, maintainReleasePull } from '../github/release-pull/maintain.js';
import { chooseReleaseTag, planBumpAtCommit, readReleasePullSettings } from '../github/release-pull/tasks.js';
import type { Remote } from '../github/remote.js';
import { withRetries } from '../github/retry.js';
import { atCommit, fetchDefaultBranch, fetchFiles } from './github.js';
import { annotate, logLine } from './log.js';
import { refuse, releaseTag } from './publish.js';
import type { Workflow } from './workflow.js';

/** Tags and releases the merge of the release pull request, and keeps the next one up to date. */
export async function updateReleasePull(workflow: Workflow, remote: Remote): Promise<boolean> {
  const { repository, sha } = workflow;
  const at = (commit: string): AtCommit => atCommit(workflow, commit);
  if (!(await readReleasePullSettings(at(sha)))) return true;

  let [head, isReleased] = [sha, true];
  const outcome = await withRetries(
    () =>
      maintainReleasePull(remote, repository, {
        async fetchDefaultBranch() {
          head = await resolveCommit(repository, await fetchDefaultBranch(workflow, remote));
          await fetchFiles(workflow, [head], { history: true });
          return head;
        },
        readSettings: (commit) => readReleasePullSettings(at(commit)),
        planBump: (commit) => planBumpAtCommit(at(commit)),
        chooseTag: (commit, recorded) => chooseReleaseTag({ ...at(commit), recorded }),
        // A tag that is pushed with the workflow's own token starts no other run.
        async release(tag) {
          logLine(`Tagged ${tag}.`);
          isReleased = await releaseTag(workflow, remote, tag);
        },
      }),
    logLine,
  );
  if (outcome.kind === 'unknown-version') annotate('warning', describeOutcome(outcome));
  else logLine(describeOutcome(outcome));
  return outcome.kind === 'refused' ? refuse(remote, head, outcome.findings) : isReleased;
}
