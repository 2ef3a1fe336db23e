import { GITHUB } from './limits.js';
import { type Remote, unlessRefused } from './remote.js';

/**
 * GitHub counts only the newest run of a name on a commit. So the name `galley`, which users make a required check,
 * belongs to the verdict on a change alone, and each other kind of subject has a name of its own.
 */
const NAMES: Readonly<Record<string, string>> = {
  tag: 'galley release',
  branch: 'galley publish',
  'release-pull': 'galley release pull request',
};

export function checkNameOf(externalId: string): string {
  return NAMES[subjectOf(externalId)?.split('/')[0] ?? ''] ?? 'galley';
}

export interface CheckRun {
  readonly id: number;
  readonly headSha: string;
  readonly externalId: string;
  readonly completed: boolean;
  /** What the run shows so far, as far as that is known. */
  readonly conclusion?: string | null;
  readonly summary?: string | null;
  readonly annotations?: number;
  /** The server lists no check runs, so only a caller that keeps this one will find it again. */
  readonly isUnlisted?: boolean;
}

interface CheckRequest {
  readonly headSha: string;
  /** What is checked, such as `pull/12`. GitHub hands it back with a re-run, where a fork's event says nothing else. */
  readonly subject: string;
  /** The same on every attempt of one job, and new for a re-run. */
  readonly job: string;
  /** The unlisted run of an earlier attempt. */
  readonly known?: CheckRun;
}

/** The subject in an external id, whose form is `1 JOB SUBJECT`. The 1 is the version of that form. */
export function subjectOf(externalId: string | null | undefined): string | undefined {
  return /^1 \S+ (.+)$/.exec(externalId ?? '')?.[1];
}

/** Galley's runs on a commit, the newest first. Undefined where the server lists none. */
export async function listChecks(
  { api, at, appId }: Remote,
  headSha: string,
): Promise<CheckRun[] | undefined> {
  const query = { ...at, ref: headSha, app_id: appId, filter: 'all' as const, per_page: GITHUB.pageSize };
  const runs = await unlessRefused(api.paginate(api.rest.checks.listForRef, query));
  return runs
    ?.filter(({ app, external_id }) => subjectOf(external_id) && (!app || app.id === (appId ?? app.id)))
    .map(({ id, external_id, status, conclusion, output }) => ({
      id,
      headSha,
      externalId: external_id ?? '',
      completed: status === 'completed',
      conclusion,
      summary: output?.summary,
      annotations: output?.annotations_count,
    }))
    .sort((a, b) => b.id - a.id);
}

export async function subjectsOfSuite(remote: Remote, headSha: string): Promise<string[]> {
  const runs = (await listChecks(remote, headSha)) ?? [];
  return [...new Set(runs.flatMap(({ externalId }) => subjectOf(externalId) ?? []))];
}

/** This job's run: the one that an earlier attempt began, one that another job left unfinished, or a new one. */
export async function startCheck(
  remote: Remote,
  { headSha, subject, job, known }: CheckRequest,
): Promise<CheckRun> {
  const externalId = `1 ${encodeURIComponent(job)} ${subject}`;
  const listed = await listChecks(remote, headSha);
  const runs = listed ?? (known ? [known] : []);
  const own = runs.find((run) => run.externalId === externalId);
  const unfinished = runs.find((run) => !run.completed && subjectOf(run.externalId) === subject);
  const run = unfinished ?? own ?? (await createRun(remote, headSha, externalId));
  return { ...run, externalId, isUnlisted: !listed };
}

export async function createRun({ api, at }: Remote, headSha: string, externalId: string): Promise<CheckRun> {
  const { data } = await api.rest.checks.create({
    ...at,
    name: checkNameOf(externalId),
    head_sha: headSha,
    external_id: externalId,
    status: 'in_progress',
  });
  return { id: data.id, headSha, externalId, completed: false, annotations: 0 };
}
