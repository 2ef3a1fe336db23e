import { ConfigError } from '../../core/errors.js';
import { findCommit } from '../../git/repository.js';
import { publishRelease } from '../../github/releases.js';
import { reportOnCommit, reportRelease } from '../../github/reporting.js';
import { reportOf } from '../../report/report.js';
import type { TagJob } from '../job.js';
import { cancelUnfinished, openCheck, setJobCommit } from './check-run.js';
import type { JobContext } from './context.js';
import { fetchDefaultBranch, publishManuals } from './publish.js';
import { queueReleasePull } from './release-pull.js';
import { rememberTag } from './tag-scan.js';

/** Releases a tag that its own configuration asks for, and then publishes its manuals. */
export async function releaseTag(context: JobContext, job: TagJob): Promise<void> {
  const { remote, clone } = context;
  const { tag } = job;
  const defaultBranch = await fetchDefaultBranch(context, { tags: true });
  const commit = await findCommit(clone, `refs/tags/${tag}`);
  // Left unknown, a tag that git does not serve yet is found by the next scan.
  if (!commit) return cancelUnfinished(context, job);
  await rememberTag(context, job);
  await setJobCommit(context, job, commit);
  const trigger = { commit, tag, defaultBranch, repo: remote.at.repo };
  if (!(await context.run('isReleased', trigger))) return;

  // A tag that a person pushed may leave nothing for the release pull request. A default branch whose
  // configuration is broken must not stop this release.
  await queueReleasePull(context, job.repository, defaultBranch).catch((error: unknown) => {
    if (!(error instanceof ConfigError)) throw error;
  });

  const run = await openCheck(context, job, commit);
  const release = await context.run('release', trigger);
  if (release.refused) {
    const notice = `${tag} was not released. Repair this and move the tag, or push another.`;
    return reportOnCommit(remote, run, reportOf(release.findings), { notice });
  }
  const published = await publishRelease(remote, clone, release);
  const { errors, pagesProblems } = await publishManuals(context, trigger);
  const warnings = [...published.warnings, ...pagesProblems];
  if (errors.length === 0) return reportRelease(remote, run, release, { ...published, warnings });
  const notice = `${tag} was released, but its manuals were not published.`;
  return reportOnCommit(remote, run, reportOf(errors), { notice });
}
