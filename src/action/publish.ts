import { runForBuild } from '../build/run-transcripts.js';
import type { FindingWithMessage } from '../core/finding.js';
import { resolveCommit } from '../git/repository.js';
import { withProject } from '../github/open-project.js';
import { planPushRefresh } from '../github/plan-refresh.js';
import { isRefreshCommit, refreshBranch } from '../github/refresh.js';
import { releaseSummary } from '../github/release-summary.js';
import { publishRelease } from '../github/releases.js';
import type { Remote } from '../github/remote.js';
import { reportMarkdown } from '../github/reporting.js';
import { withRetries } from '../github/retry.js';
import { releaseLines, shipPages } from '../github/ship.js';
import { openProject, type Project } from '../project/project.js';
import { planRelease } from '../release/plan.js';
import { type Publishing, planPublishing } from '../release/publish.js';
import { releasesTag } from '../release/tags.js';
import { reportOf } from '../report/report.js';
import { connectWorkflow, fetchHistory } from './github.js';
import { annotate, logLine, showFindings, writeSummary } from './log.js';
import type { Workflow } from './workflow.js';

const REFRESH_OUTCOMES = {
  committed: 'Committed the refreshed files.',
  proposed: 'The branch is protected, so the refreshed files are in a pull request.',
  unchanged: 'No derived file is stale.',
  moved: 'The branch has moved on. The run for its new head refreshes and publishes.',
} as const;

/** Whether the tag is released, or needs no release. */
export async function releaseTag(workflow: Workflow, tag: string): Promise<boolean> {
  const { repository, engine } = workflow;
  const remote = await connectWorkflow(workflow);
  const branch = remote.defaultBranch;
  const defaultBranch = `refs/remotes/origin/${branch}`;
  await fetchHistory(workflow, [], ['+refs/tags/*:refs/tags/*', `+refs/heads/${branch}:${defaultBranch}`]);
  const commit = await resolveCommit(repository, `refs/tags/${tag}`);

  return withProject({ gitDir: repository.gitDir, engine, commit }, async (plain) => {
    if (!releasesTag(plain.config, tag)) {
      const remedy = plain.config.release ? 'It does not match "release.tags"' : 'There is no "release: {}"';
      annotate('warning', `The tag "${tag}" gets no release. ${remedy} in .github/galley.yml.`);
      return true;
    }
    const project = await runTranscripts(workflow, plain);
    const release = await planRelease(project, { tag, repo: remote.at.repo, defaultBranch });
    if (release.refused) return refuse(remote, commit, release.findings);

    const published = await withRetries(() => publishRelease(remote, repository, release), logLine);
    if (release.findings.length > 0) showFindings(reportOf(release.findings));
    releaseLines(published).forEach(logLine);
    writeSummary(releaseSummary(remote, release, published));
    return publish(workflow, remote, commit, await planPublishing(project, { tag, defaultBranch }));
  });
}

/** Refreshes the committed derived files of the default branch, and publishes its manuals. */
export async function updateDefaultBranch(workflow: Workflow): Promise<boolean> {
  const { repository, engine, ref, sha } = workflow;
  const remote = await connectWorkflow(workflow);
  if (ref !== `refs/heads/${remote.defaultBranch}`) {
    logLine('Nothing to do: this is not a pull request, a tag or the default branch.');
    return true;
  }
  await fetchHistory(workflow, [sha]);
  const at = { gitDir: repository.gitDir, engine, commit: sha };
  const writes = (await isRefreshCommit(repository, sha))
    ? { files: [], removals: [] }
    : await planPushRefresh(at);

  return withProject(at, async (plain) => {
    const request = { branch: remote.defaultBranch, head: plain.snapshot, writes };
    const outcome = await withRetries(() => refreshBranch(remote, repository, request), logLine);
    logLine(REFRESH_OUTCOMES[outcome]);
    // A re-run of an old push must not put old manuals over newer ones.
    if (outcome === 'moved' || !plain.config.publish.some(({ on }) => on === 'push')) return true;
    return publish(workflow, remote, sha, await planPublishing(await runTranscripts(workflow, plain)));
  });
}

async function runTranscripts({ run }: Workflow, project: Project): Promise<Project> {
  if (!run) return project;
  const { snapshot, config, cache } = project;
  return openProject(snapshot, config, { cache, generated: await runForBuild(snapshot, config) });
}

async function publish(
  { repository }: Workflow,
  remote: Remote,
  commit: string,
  plan: Publishing,
): Promise<boolean> {
  if (plan.refused) return refuse(remote, commit, plan.findings);
  (await shipPages(remote, repository, plan.publications, logLine)).forEach(logLine);
  return true;
}

function refuse(remote: Remote, commit: string, findings: readonly FindingWithMessage[]): false {
  const report = reportOf(findings);
  showFindings(report);
  writeSummary(reportMarkdown(remote, commit, report));
  return false;
}
