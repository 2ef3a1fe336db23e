import { GalleyError } from '../core/errors.js';
import { explainFailure, redact } from '../github/failure.js';
import type { CommonOptions } from '../project/workspace.js';
import { renderFailure } from '../report/markdown.js';
import { checkChange, checkPull } from './check.js';
import { annotate, logLine, writeSummary } from './log.js';
import { releaseTag, updateDefaultBranch } from './publish.js';
import { readWorkflow, type Workflow } from './workflow.js';

const PULL_EVENTS = ['pull_request', 'pull_request_target'];
/** Other events name a branch too, but some of those a stranger can cause. */
const REF_EVENTS = ['push', 'workflow_dispatch', 'release'];
const TAGS = 'refs/tags/';

/** Does what the App does for the workflow's event, and gives the exit status. */
export async function runAction(engine: CommonOptions): Promise<number> {
  try {
    return (await handle(await readWorkflow(engine))) ? 0 : 1;
  } catch (error) {
    const message = explainFailure(error);
    annotate('error', message);
    writeSummary(renderFailure(message));
    if (!(error instanceof GalleyError) && error instanceof Error)
      redact(error.stack ?? '')
        .split('\n')
        .forEach(logLine);
    return 2;
  }
}

async function handle(workflow: Workflow): Promise<boolean> {
  const { eventName, event, ref } = workflow;
  if (PULL_EVENTS.includes(eventName) && event.pull_request) return checkPull(workflow, event.pull_request);
  if (event.merge_group) return checkChange(workflow, event.merge_group.head_sha, event.merge_group.base_sha);
  if (!REF_EVENTS.includes(eventName)) {
    throw new GalleyError(
      `Galley has nothing to do for the event "${eventName}". Use pull_request, merge_group, push or workflow_dispatch.`,
    );
  }
  // For a deletion, the runner names the default branch in place of what was deleted.
  if (event.deleted) {
    logLine('Nothing to do for a branch or tag that was deleted.');
    return true;
  }
  return ref.startsWith(TAGS) ? releaseTag(workflow, ref.slice(TAGS.length)) : updateDefaultBranch(workflow);
}
