import type { Finding } from '../text/finding.js';
import { type Annotation, annotationsOf, keyOf } from './annotations.js';
import { fitBytes, fitMarkdown, GITHUB } from './limits.js';
import type { Remote } from './remote.js';

const NAME = 'galley';

export const APPLY_FIXES = 'apply-fixes';

const FIX_BUTTON = {
  identifier: APPLY_FIXES,
  label: 'Apply fixes',
  description: 'Commit the safe fixes to this branch',
};

export interface CheckRun {
  readonly id: number;
  readonly headSha: string;
  readonly externalId: string;
  readonly completed: boolean;
}

interface CheckRequest {
  readonly headSha: string;
  /** What is checked, such as `pull/12`. GitHub hands it back with a re-run, where a fork's event says nothing else. */
  readonly subject: string;
  /** The same on every attempt of one job, and new for a re-run. */
  readonly job: string;
}

export interface CheckResult {
  readonly conclusion: 'success' | 'failure' | 'neutral' | 'cancelled';
  readonly title: string;
  /** Markdown. */
  readonly summary: string;
  readonly findings?: readonly Finding[];
  readonly fixButton?: boolean;
}

/** The subject in an external id, whose form is `1 JOB SUBJECT`. The 1 is the version of that form. */
export function subjectOf(externalId: string | null | undefined): string | undefined {
  return /^1 \S+ (.+)$/.exec(externalId ?? '')?.[1];
}

/** Galley's runs on a commit, the newest first. */
export async function listChecks({ api, at, appId }: Remote, headSha: string): Promise<CheckRun[]> {
  const runs = await api.paginate(api.rest.checks.listForRef, {
    ...at,
    ref: headSha,
    check_name: NAME,
    filter: 'all',
    per_page: GITHUB.pageSize,
  });
  return runs
    .filter(({ app, external_id }) => subjectOf(external_id) && (!app || app.id === (appId ?? app.id)))
    .map(({ id, external_id, status }) => ({
      id,
      headSha,
      externalId: external_id ?? '',
      completed: status === 'completed',
    }))
    .sort((a, b) => b.id - a.id);
}

export async function subjectsOfSuite(remote: Remote, headSha: string): Promise<string[]> {
  const runs = await listChecks(remote, headSha);
  return [...new Set(runs.flatMap(({ externalId }) => subjectOf(externalId) ?? []))];
}

/** This job's run: the one that an earlier attempt began, one that another job left unfinished, or a new one. */
export async function startCheck(remote: Remote, { headSha, subject, job }: CheckRequest): Promise<CheckRun> {
  const externalId = `1 ${encodeURIComponent(job)} ${subject}`;
  const runs = await listChecks(remote, headSha);
  const own = runs.find((run) => run.externalId === externalId);
  const unfinished = runs.find((run) => !run.completed && subjectOf(run.externalId) === subject);
  return unfinished ? { ...unfinished, externalId } : (own ?? createRun(remote, headSha, externalId));
}

/** Gives a run its result. It sends only what the run lacks, since GitHub adds annotations and never replaces them. */
export async function finishCheck(remote: Remote, run: CheckRun, result: CheckResult): Promise<void> {
  const { api, at } = remote;
  const { conclusion, findings, fixButton } = result;
  const where = { ...at, check_run_id: run.id };
  const { data: now } = await api.rest.checks.get(where);
  const posted = new Set(findings && now.output.annotations_count > 0 ? await postedOn(remote, run) : []);
  const wanted = annotationsOf(findings ?? []);
  const missing = wanted.filter((annotation) => !posted.has(keyOf(annotation)));

  // Nothing takes an annotation back, so a result without one that the run shows needs a run of its own.
  if (wanted.length - missing.length < posted.size) {
    if (now.status !== 'completed') await api.rest.checks.update({ ...where, conclusion: 'cancelled' });
    return finishCheck(remote, await createRun(remote, run.headSha, run.externalId), result);
  }

  const output = {
    title: fitBytes(result.title, GITHUB.titleBytes),
    summary: fitMarkdown(result.summary, GITHUB.summaryBytes),
  };
  const isSame = now.conclusion === conclusion && now.output.summary?.trim() === output.summary.trim();
  if (isSame && missing.length === 0) return;

  const nextBatch = (): Annotation[] => missing.splice(0, GITHUB.annotationsPerRequest);
  while (missing.length > GITHUB.annotationsPerRequest)
    await api.rest.checks.update({ ...where, output: { ...output, annotations: nextBatch() } });
  await api.rest.checks.update({
    ...where,
    external_id: run.externalId,
    status: 'completed',
    conclusion,
    output: { ...output, annotations: nextBatch() },
    actions: fixButton ? [FIX_BUTTON] : [],
  });
}

async function postedOn({ api, at }: Remote, { id }: CheckRun): Promise<string[]> {
  const query = { ...at, check_run_id: id, per_page: GITHUB.pageSize };
  return (await api.paginate(api.rest.checks.listAnnotations, query)).map(keyOf);
}

async function createRun({ api, at }: Remote, headSha: string, externalId: string): Promise<CheckRun> {
  const { data } = await api.rest.checks.create({
    ...at,
    name: NAME,
    head_sha: headSha,
    external_id: externalId,
    status: 'in_progress',
  });
  return { id: data.id, headSha, externalId, completed: false };
}
