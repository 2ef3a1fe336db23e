import { runForBuild } from '../build/run-transcripts.js';
import type { FindingWithMessage } from '../core/finding.js';
import { findCommit, resolveCommit } from '../git/repository.js';
import { openCommit } from '../git/stored.js';
import { withProject } from '../github/open-project.js';
import { siteOrigin } from '../github/pages.js';
import { planPushRefresh } from '../github/plan-refresh.js';
import { isRefreshCommit, refreshBranch } from '../github/refresh.js';
import { releaseSummary } from '../github/release-summary.js';
import { publishRelease } from '../github/releases.js';
import type { Remote } from '../github/remote.js';
import { reportMarkdown } from '../github/reporting.js';
import { withRetries } from '../github/retry.js';
import { releaseLines, shipPages } from '../github/ship.js';
import { fetchCommit, readRemoteRef } from '../github/transport.js';
import { openProject, type Project } from '../project/project.js';
import { planRelease } from '../release/plan.js';
import { type Publishing, planPublishing } from '../release/publish.js';
import { releasesTag } from '../release/tags.js';
import { reportOf } from '../report/report.js';
import { atCommit, fetchDefaultBranch, fetchFiles, fetchHistory } from './github.js';
import { annotate, logLine, showFindings, writeSummary } from './log.js';
import type { Workflow } from './workflow.js';

const REFRESH_OUTCOMES = {
  committed: 'Committed the refreshed files.',
  proposed: 'The branch is protected, so the refreshed files are in a pull request.',
  unchanged: 'No derived file is stale.',
  moved: 'The branch has moved on. The run for its new head refreshes and publishes.',
} as const;

/** Whether the tag is released, or needs no release. */
export async function releaseTag(workflow: Workflow, remote: Remote, tag: string): Promise<boolean> {
  const { repository } = workflow;
  const defaultBranch = await fetchDefaultBranch(workflow, remote);
  const commit = await resolveCommit(repository, `refs/tags/${tag}`);
  await fetchFiles(workflow, [commit], { history: true });

  return withProject(atCommit(workflow, commit), async (plain) => {
    if (!releasesTag(plain.config, tag)) {
      const remedy = plain.config.release ? 'It does not match "release.tags"' : 'There is no "release: {}"';
      annotate('warning', `The tag "${tag}" gets no release. ${remedy} in .github/galley.yml.`);
      return true;
    }
    const project = await runCommands(workflow, plain);
    const release = await planRelease(project, { tag, repo: remote.at.repo, defaultBranch });
    if (release.refused) return refuse(remote, commit, release.findings);

    const published = await withRetries(() => publishRelease(remote, repository, release), logLine);
    if (release.findings.length > 0) showFindings(reportOf(release.findings));
    releaseLines(published).forEach(logLine);
    writeSummary(releaseSummary(remote, release, published));
    return publish(
      workflow,
      remote,
      commit,
      await planPublishing(project, { tag, defaultBranch, ...siteOrigin(remote) }),
    );
  });
}

/** Commits or proposes the stale derived files of the default branch. */
export async function refreshFiles(workflow: Workflow, remote: Remote): Promise<boolean> {
  const { repository, sha } = workflow;
  await fetchHistory(workflow, [sha]);
  await fetchFiles(workflow, [sha]);
  const writes = (await isRefreshCommit(repository, sha))
    ? { files: [], removals: [] }
    : await planPushRefresh(atCommit(workflow, sha));
  const request = { branch: remote.defaultBranch, head: await openCommit(repository, sha), writes };
  logLine(REFRESH_OUTCOMES[await withRetries(() => refreshBranch(remote, repository, request), logLine)]);
  return true;
}

/** Publishes the `on: push` streams. */
export function publishPush(workflow: Workflow, remote: Remote): Promise<boolean> {
  const { sha } = workflow;
  return withProject(atCommit(workflow, sha), async (plain) => {
    if (!plain.config.publish.some(({ on }) => on === 'push')) return true;
    // A re-run of an old push must not put old manuals over newer ones.
    if (!(await withRetries(() => isNewestPush(workflow, remote), logLine))) return true;
    return publish(
      workflow,
      remote,
      sha,
      await planPublishing(await runCommands(workflow, plain), siteOrigin(remote)),
    );
  });
}

/** Whether the default branch is at the workflow's commit, or at Galley's refresh of it, which starts no run. */
async function isNewestPush({ repository, sha }: Workflow, remote: Remote): Promise<boolean> {
  const head = await readRemoteRef(remote, repository, `refs/heads/${remote.defaultBranch}`);
  if (!head || head === sha) return head === sha;
  await fetchCommit(remote, repository, head);
  return (await isRefreshCommit(repository, head)) && (await findCommit(repository, `${head}^`)) === sha;
}

async function runCommands({ run, repository }: Workflow, project: Project): Promise<Project> {
  if (!run) return project;
  const { snapshot, config, cache } = project;
  return openProject(snapshot, config, {
    cache,
    commandFolder: repository.root,
    generated: await runForBuild(snapshot, config),
  });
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

export function refuse(remote: Remote, commit: string, findings: readonly FindingWithMessage[]): false {
  const report = reportOf(findings);
  showFindings(report);
  writeSummary(reportMarkdown(remote, commit, report));
  return false;
}
