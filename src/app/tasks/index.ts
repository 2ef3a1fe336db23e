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
import { planRelease, type Release, type ReleaseOptions } from '../../release/plan.js';
import { type Publishing, planPublishing } from '../../release/publish.js';
import { releasesTag } from '../../release/tags.js';
import { gatherReport } from '../../report/gather.js';
import type { Report } from '../../report/report.js';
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

  publishing: (input: AtCommit & Partial<ReleaseOptions>): Promise<Publishing> =>
    withProject(input, (project) => planPublishing(project, input)),
} as const;
