import type { Described } from '../github/remote.js';

// Jobs are stored. A new kind or a new optional field is safe to add. Any other change to their shape, their keys
// or their lanes needs a new SCHEMA_VERSION in store/store.ts, and a migration.

/** A repository, and the installation through which the App reaches it. */
export interface InstalledRepository extends Described {
  readonly installation: number;
  readonly id: number;
  readonly owner: string;
  readonly repo: string;
}

interface OnCommit {
  readonly repository: InstalledRepository;
  /** The commit that the event named. Events come late and out of order, so a job reads the head itself. */
  readonly sha: string;
  /** The delivery that asked for a new check run on a commit that may have one already. */
  readonly rerun?: string;
}

export type PullJob = OnCommit & {
  readonly kind: 'pull';
  readonly number: number;
  /** Why "Apply fixes" made no commit. */
  readonly notice?: string;
};
export type FixJob = OnCommit & { readonly kind: 'fix'; readonly number: number; readonly sender: string };
export type MergeGroupJob = OnCommit & { readonly kind: 'merge-group'; readonly base: string };
export type BranchJob = OnCommit & { readonly kind: 'branch' };
export type TagJob = OnCommit & { readonly kind: 'tag'; readonly tag: string };
export type ReleasePullJob = OnCommit & { readonly kind: 'release-pull' };
export type SuiteJob = OnCommit & { readonly kind: 'suite' };
/** The jobs that answer with a check run. */
export type CheckedJob = PullJob | MergeGroupJob | BranchJob | TagJob | ReleasePullJob;

export interface TagScanJob {
  readonly kind: 'tag-scan';
  readonly repository: InstalledRepository;
  /** The App has just been installed: the tags that are there are old, whatever it knew of them before. */
  readonly installed?: boolean;
}

/** Checks the open pull requests that sent no event, because the App was not installed or was suspended. */
export interface PullScanJob {
  readonly kind: 'pull-scan';
  readonly repository: InstalledRepository;
  /** The App was suspended, so it may have missed pushes to the default branch too. */
  readonly resumed?: boolean;
}

/** Deletes what the App holds of a repository that it was removed from. */
export interface RemovalJob {
  readonly kind: 'removal' | 'check-lane-removal';
  readonly repository: InstalledRepository;
}

export interface InstallationJob {
  readonly kind: 'installation';
  readonly installation: number;
  /** What has happened to the installation. Absent for the regular catch-up. */
  readonly change?: 'resumed' | 'deleted';
}

export type Job =
  | CheckedJob
  | FixJob
  | SuiteJob
  | TagScanJob
  | PullScanJob
  | RemovalJob
  | InstallationJob
  | { readonly kind: 'catch-up' };

/** What a job is about. Its check run keeps this, since the events of a fork's check name no pull request. */
export function subjectOfJob(job: CheckedJob): string {
  switch (job.kind) {
    case 'pull':
      return `pull/${job.number}`;
    case 'merge-group':
      return `merge/${job.base}`;
    case 'branch':
      return 'branch/default';
    case 'release-pull':
      return 'release-pull/default';
    case 'tag':
      return `tag/${job.tag}`;
  }
}

/** The job that a check run's subject stands for. */
export function jobOfSubject(subject: string, on: OnCommit): CheckedJob | undefined {
  const [, kind, name = ''] = /^(\w+)\/(.+)$/s.exec(subject) ?? [];
  if (kind === 'pull') return { ...on, kind: 'pull', number: Number(name) };
  if (kind === 'merge') return { ...on, kind: 'merge-group', base: name };
  if (kind === 'branch' || kind === 'release-pull') return { ...on, kind };
  return kind === 'tag' ? { ...on, kind: 'tag', tag: name } : undefined;
}

/** Of the jobs with one key, only the newest waits. */
export function jobKeyOf(job: Job): string {
  switch (job.kind) {
    case 'catch-up':
      return job.kind;
    case 'installation':
      return `installation/${job.installation}${job.change ? ` ${job.change}` : ''}`;
    case 'tag-scan':
      return `${job.repository.id}/${job.installed ? 'installed' : 'tag-scan'}`;
    case 'pull-scan':
      return `${job.repository.id}/${job.resumed ? 'resumed' : 'pull-scan'}`;
    case 'removal':
    case 'check-lane-removal':
      return `${job.repository.id}/${job.kind}`;
    case 'suite':
    case 'merge-group':
      return `${job.repository.id}/${job.kind}/${job.sha}${job.rerun ? ' again' : ''}`;
    case 'fix':
      // A click that will be refused must not displace one that will not.
      return `${job.repository.id}/fix/${job.number}/${job.sha}/${job.sender}`;
    default:
      return `${job.repository.id}/${subjectOfJob(job)}${job.rerun ? ` again ${job.sha}` : ''}`;
  }
}

const SHIP_LANE: readonly Job['kind'][] = ['branch', 'tag', 'tag-scan', 'release-pull', 'removal'];

/**
 * The jobs of one lane run one at a time, and lanes take turns. A repository has two, so that it holds two
 * workers at most, a long release delays no pull request, and two tags never race to become the latest.
 */
export function laneOf(job: Job): string {
  if (!('repository' in job)) return 'catch-up';
  return `${job.repository.id}/${SHIP_LANE.includes(job.kind) ? 'ship' : 'check'}`;
}

export function installationOf(job: Job): number | undefined {
  if (job.kind === 'catch-up') return undefined;
  return job.kind === 'installation' ? job.installation : job.repository.installation;
}
