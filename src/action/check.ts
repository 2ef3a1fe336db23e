import { hasErrors } from '../core/finding.js';
import { mergeBase } from '../git/repository.js';
import { withCommitAndBase } from '../github/open-project.js';
import { type Pull, type PullData, pullFrom } from '../github/pulls.js';
import { reportMarkdown, tryComment } from '../github/reporting.js';
import { withRetries } from '../github/retry.js';
import { gatherReport } from '../report/gather.js';
import { hasNews } from '../report/report.js';
import { atCommit, connectWorkflow, fetchFiles, fetchHistory } from './github.js';
import { annotate, logLine, showFindings, writeSummary } from './log.js';
import type { Workflow } from './workflow.js';

/** Checks the head of a pull request, and not the merge that is checked out, so that lines are the author's. */
export function checkPull(workflow: Workflow, data: PullData): Promise<boolean> {
  const pull = pullFrom(data);
  return checkChange(workflow, pull.headSha, pull.baseSha, pull);
}

/** Whether a commit brings no error that its base lacks. */
export async function checkChange(
  workflow: Workflow,
  commit: string,
  base: string,
  pull?: Pull,
): Promise<boolean> {
  const { repository, origin } = workflow;
  await fetchHistory(workflow, [commit, base]);
  await fetchFiles(workflow, [commit, base, (await mergeBase(repository, base, commit)) ?? base]);
  const report = await withCommitAndBase({ ...atCommit(workflow, commit), base }, gatherReport);
  const markdown = reportMarkdown(origin, commit, report, {
    base: pull && `origin/${pull.baseRef}`,
  });
  showFindings(report);
  writeSummary(markdown);

  if (pull && workflow.comment) {
    const remote = await connectWorkflow(workflow);
    // The token of a fork's pull request cannot write, and that is no fault of the change.
    const refusal = await withRetries(() => tryComment(remote, pull, markdown, hasNews(report)), logLine);
    if (refusal) annotate('warning', refusal);
  }
  return !hasErrors(report.findings);
}
