import { check } from '../../check/check.js';
import { planFixes } from '../../check/fixes.js';
import type { Writes } from '../../git/write.js';
import {
  type AtCommit,
  type CommitWithBase,
  withCommitAndBase,
  withProject,
} from '../../github/open-project.js';
import { planPushRefresh } from '../../github/plan-refresh.js';
import {
  chooseReleaseTag,
  planBumpAtCommit,
  readReleasePullSettings,
} from '../../github/release-pull/tasks.js';
import { planRelease, type Release, type ReleaseOptions } from '../../release/plan.js';
import { type Publishing, type PublishTrigger, planPublishing } from '../../release/publish.js';
import { releasesTag } from '../../release/tags.js';
import { gatherReport } from '../../report/gather.js';
import type { Report } from '../../report/report.js';
import type { Tasks } from '../../workers/messages.js';
import { CONTENT_FROM_PARENT } from './content-source.js';
import { renderPreviews } from './previews.js';

/** All that reads a repository's files. It runs in a worker, so it takes and gives plain data. */
export const TASKS = {
  report: (input: CommitWithBase): Promise<Report> => withCommitAndBase(input, gatherReport),

  fixes: (input: CommitWithBase): Promise<Writes> =>
    withCommitAndBase(input, async (head, base) => planFixes(head, (await check(head, { base })).findings)),

  previews: renderPreviews,

  refresh: planPushRefresh,

  isReleased: (input: AtCommit & ReleaseOptions): Promise<boolean> =>
    withProject(input, async ({ config }) => releasesTag(config, input.tag)),

  release: (input: AtCommit & ReleaseOptions): Promise<Release> =>
    withProject(input, (project) => planRelease(project, input)),

  publishing: (input: AtCommit & PublishTrigger): Promise<Publishing> =>
    withProject(input, (project) => planPublishing(project, input)),

  releasePullSettings: readReleasePullSettings,

  bump: planBumpAtCommit,

  releaseTag: chooseReleaseTag,
} as const;

/** The tasks as a worker runs them. */
export const WORKER_TASKS: Tasks = Object.fromEntries(
  Object.entries(TASKS).map(([name, task]) => [
    name,
    (input: AtCommit) => task({ ...input, content: CONTENT_FROM_PARENT } as never),
  ]),
);
