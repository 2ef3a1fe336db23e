import type { Probot } from 'probot';
import { APPLY_FIXES } from '../github/check-results.js';
import { subjectOf } from '../github/check-runs.js';
import { pullFrom } from '../github/pulls.js';
import { RELEASE_BRANCH } from '../github/release-pull/history.js';
import { type InstalledRepository, type Job, jobOfSubject } from './job.js';

interface Payload {
  readonly installation?: { readonly id: number } | null;
}

interface Named {
  readonly id?: number;
  readonly full_name?: string;
  readonly clone_url?: string;
  readonly html_url?: string;
  readonly default_branch?: string;
}

/** Turns each event into jobs. The handlers do nothing else, since GitHub's answer waits for them. */
export function listenForEvents(probot: Probot, add: (job: Job) => Promise<void>): void {
  async function addFor(
    payload: Payload,
    repositories: readonly (Named | undefined)[] | undefined,
    jobsOf: (repository: InstalledRepository) => readonly Job[],
  ): Promise<void> {
    for (const named of repositories?.filter((named) => named !== undefined) ?? []) {
      const {
        id,
        full_name: name = '',
        clone_url: cloneUrl,
        html_url: htmlUrl,
        default_branch: defaultBranch,
      } = named;
      const [owner, repo] = name.split('/');
      if (!payload.installation || id === undefined || !owner || !repo) continue;
      for (const job of jobsOf({
        installation: payload.installation.id,
        id,
        owner,
        repo,
        cloneUrl,
        htmlUrl,
        defaultBranch,
      }))
        await add(job);
    }
  }

  probot.on('pull_request', async ({ id, payload }) => {
    const { number, head } = payload.pull_request;
    // A merge is also a push, but GitHub may send that event before it lists the pull request as merged.
    if (
      head.ref === RELEASE_BRANCH &&
      ['closed', 'reopened', 'synchronize'].includes(payload.action) &&
      !pullFrom(payload.pull_request).fromFork
    )
      await addFor(payload, [payload.repository], (repository) => [
        { kind: 'release-pull', repository, sha: head.sha },
      ]);

    const isRetargeted = payload.action === 'edited' && payload.changes?.base !== undefined;
    // These two leave the head where it was, so they must ask for another check run on it.
    const rerun = isRetargeted || payload.action === 'reopened' ? id : undefined;
    if (!rerun && payload.action !== 'opened' && payload.action !== 'synchronize') return;
    await addFor(payload, [payload.repository], (repository) => [
      { kind: 'pull', repository, number, sha: head.sha, rerun },
    ]);
  });

  probot.on('push', async ({ payload }) => {
    const { ref, deleted, after, head_commit: commit } = payload;
    if (deleted) return;
    // For an annotated tag, `after` is not a commit.
    const sha = commit?.id ?? after;
    await addFor(payload, [payload.repository], (repository) => {
      if (ref.startsWith('refs/tags/'))
        return [{ kind: 'tag', repository, sha, tag: ref.slice('refs/tags/'.length) }];
      // The job reads the default branch itself, so one too many does no harm.
      const { defaultBranch } = repository;
      return !defaultBranch || ref === `refs/heads/${defaultBranch}`
        ? [{ kind: 'branch', repository, sha }]
        : [];
    });
  });

  probot.on('merge_group.checks_requested', async ({ payload }) => {
    const { head_sha: sha, base_sha: base } = payload.merge_group;
    await addFor(payload, [payload.repository], (repository) => [
      { kind: 'merge-group', repository, sha, base },
    ]);
  });

  probot.on('check_run.rerequested', async ({ id, payload }) => {
    const { head_sha: sha, external_id: externalId } = payload.check_run;
    await addFor(payload, [payload.repository], (repository) => {
      const on = { repository, sha, rerun: id };
      return [jobOfSubject(subjectOf(externalId) ?? '', on) ?? { ...on, kind: 'suite' }];
    });
  });

  probot.on('check_run.requested_action', async ({ id, payload }) => {
    if (payload.requested_action?.identifier !== APPLY_FIXES) return;
    const { head_sha: sha, external_id: externalId, pull_requests: pulls } = payload.check_run;
    await addFor(payload, [payload.repository], (repository) => {
      const on = { repository, sha, rerun: id };
      const job = jobOfSubject(subjectOf(externalId) ?? '', on);
      const number = job?.kind === 'pull' ? job.number : pulls?.[0]?.number;
      return number ? [{ ...on, kind: 'fix', number, sender: payload.sender.login }] : [];
    });
  });

  probot.on('check_suite.rerequested', async ({ id, payload }) => {
    const { head_sha: sha, pull_requests: pulls = [] } = payload.check_suite;
    await addFor(payload, [payload.repository], (repository) => [
      { kind: 'suite', repository, sha, rerun: id },
      ...pulls
        .filter(({ base }) => (base?.repo?.id ?? repository.id) === repository.id)
        .map(({ number }): Job => ({ kind: 'pull', repository, number, sha, rerun: id })),
    ]);
  });

  const installed = (repository: InstalledRepository): Job[] => [
    { kind: 'tag-scan', repository, installed: true },
    { kind: 'pull-scan', repository },
  ];
  // One job in each lane, so that a long release does not keep the previews online.
  const removed = (repository: InstalledRepository): Job[] => [
    { kind: 'removal', repository },
    { kind: 'check-lane-removal', repository },
  ];
  probot.on('installation.created', ({ payload }) => addFor(payload, payload.repositories, installed));
  probot.on('installation.deleted', async ({ payload }) => {
    await addFor(payload, payload.repositories, removed);
    await add({ kind: 'installation', installation: payload.installation.id, change: 'deleted' });
  });
  // While an installation is suspended, GitHub drops its events and keeps no record of them.
  probot.on('installation.unsuspend', async ({ payload }) => {
    await addFor(payload, payload.repositories, (repository) => [
      { kind: 'pull-scan', repository, resumed: true },
    ]);
    await add({ kind: 'installation', installation: payload.installation.id, change: 'resumed' });
  });
  probot.on('installation_repositories', async ({ payload }) => {
    await addFor(payload, payload.repositories_added, installed);
    await addFor(payload, payload.repositories_removed, removed);
  });
}
