import type { Failure } from '../../workers/failure.js';
import type { CheckedJob, Job } from '../job.js';
import type { Services } from '../services.js';
import { updateDefaultBranch } from './branch.js';
import { catchUp, scanInstallation } from './catch-up.js';
import { closeCheck, reportGivingUp } from './check-run.js';
import { inRepository, type JobContext, type JobOutcome } from './context.js';
import { applyFixes, reportFixesRefused } from './fix.js';
import { checkMergeGroup } from './merge-group.js';
import { checkPull } from './pull.js';
import { scanPulls } from './pull-scan.js';
import { updateReleasePull } from './release-pull.js';
import { removeRepository } from './removal.js';
import { rerunSuite } from './suite.js';
import { releaseTag } from './tag.js';
import { scanTags } from './tag-scan.js';

/** Does a job from the start. Each step looks before it writes, so a job can be run again at any point. */
export async function runJob(services: Services, job: Job, signal: AbortSignal): Promise<JobOutcome> {
  const checked = (
    job: CheckedJob,
    work: (context: JobContext) => Promise<JobOutcome> | Promise<void>,
  ): Promise<JobOutcome> =>
    closeCheckAfter(services, job, inRepository(services, job.repository, signal, work));
  switch (job.kind) {
    case 'pull':
      return checked(job, (context) => checkPull(context, job));
    case 'merge-group':
      return checked(job, (context) => checkMergeGroup(context, job));
    case 'branch':
      return checked(job, (context) => updateDefaultBranch(context, job));
    case 'tag':
      return checked(job, (context) => releaseTag(context, job));
    case 'release-pull':
      return checked(job, (context) => updateReleasePull(context, job));
    case 'fix':
      return inRepository(services, job.repository, signal, (context) => applyFixes(context, job));
    case 'suite':
      return inRepository(services, job.repository, signal, (context) => rerunSuite(context, job));
    case 'tag-scan':
      return void (await scanTags(services, job, signal));
    case 'pull-scan':
      return void (await scanPulls(services, job, signal));
    case 'removal':
    case 'check-lane-removal':
      return void (await removeRepository(services, job));
    case 'installation':
      return void (await scanInstallation(services, job, signal));
    case 'catch-up':
      return void (await catchUp(services, signal));
  }
}

/** Says on GitHub why a job gave up. The App's own jobs have no place there, and come round again anyway. */
export async function reportJobFailure(
  services: Services,
  job: Job,
  failure: Failure,
  signal: AbortSignal,
): Promise<void> {
  if (job.kind === 'fix') return reportFixesRefused(services, job, failure.message);
  if (!('sha' in job) || job.kind === 'suite') return;
  const report = (context: JobContext): Promise<void> => reportGivingUp(context, job, failure);
  await closeCheckAfter(services, job, inRepository(services, job.repository, signal, report));
}

async function closeCheckAfter(
  services: Services,
  job: CheckedJob,
  work: Promise<JobOutcome>,
): Promise<JobOutcome> {
  const ending = await work;
  await closeCheck(services, job);
  return ending;
}
