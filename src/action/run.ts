import { GalleyError } from '../core/errors.js';
import { explainFailure, redact } from '../github/failure.js';
import type { CommonOptions } from '../project/workspace.js';
import { renderFailure } from '../report/markdown.js';
import { checkChange, checkPull } from './check.js';
import { authorizeLazyFetches, connectWorkflow } from './github.js';
import { annotate, logLine, writeSummary } from './log.js';
import { publishPush, refreshFiles, releaseTag } from './publish.js';
import { updateReleasePull } from './release-pull.js';
import { readWorkflow, type Workflow } from './workflow.js';

const PULL_EVENTS = ['pull_request', 'pull_request_target'];
/** Other events name a branch too, but some of those a stranger can cause. */
const REF_EVENTS = ['push', 'workflow_dispatch', 'release'];
const WITHDRAWALS = ['deleted', 'unpublished'];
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
  await authorizeLazyFetches(workflow);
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
  // Making the release again would undo what a person has just done.
  if (eventName === 'release' && (event.release?.draft || WITHDRAWALS.includes(event.action ?? ''))) {
    logLine('Nothing to do for a release that was deleted, or that is a draft.');
    return true;
  }
  const remote = await connectWorkflow(workflow);
  const isTag = ref.startsWith(TAGS);
  if (!isTag && ref !== `refs/heads/${remote.defaultBranch}`) {
    logLine('Nothing to do: this is not a pull request, a tag or the default branch.');
    return true;
  }
  const steps = isTag
    ? [() => releaseTag(workflow, remote, ref.slice(TAGS.length))]
    : [() => refreshFiles(workflow, remote), () => publishPush(workflow, remote)];
  return runAll([...steps, () => updateReleasePull(workflow, remote)]);
}

/** Runs each step, whether or not an earlier one failed, and then throws the first failure. */
async function runAll(steps: readonly (() => Promise<boolean>)[]): Promise<boolean> {
  const failures: unknown[] = [];
  let passed = true;
  for (const step of steps) {
    try {
      if (!(await step())) passed = false;
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length === 0) return passed;
  const [, ...others] = new Set(failures.map(explainFailure));
  for (const message of others) annotate('error', message);
  throw failures[0];
}
