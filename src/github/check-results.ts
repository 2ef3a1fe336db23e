import type { FindingWithMessage } from '../core/finding.js';
import { type Annotation, annotationKeyOf, annotationsOf } from './annotations.js';
import { type CheckRun, checkNameOf, createRun } from './check-runs.js';
import { fitBytes, fitMarkdown, GITHUB } from './limits.js';
import { type Remote, unlessRefused } from './remote.js';

export const APPLY_FIXES = 'apply-fixes';

const FIX_BUTTON = {
  identifier: APPLY_FIXES,
  label: 'Apply fixes',
  description: 'Commit the safe fixes to this branch',
};

export interface CheckResult {
  readonly conclusion: 'success' | 'failure' | 'neutral' | 'cancelled';
  readonly title: string;
  /** Markdown. */
  readonly summary: string;
  readonly findings?: readonly FindingWithMessage[];
  readonly fixButton?: boolean;
}

/** Gives a run its result. It sends only what the run lacks, since GitHub adds annotations and never replaces them. */
export async function finishCheck(remote: Remote, run: CheckRun, result: CheckResult): Promise<void> {
  const { api, at } = remote;
  const { conclusion, findings, fixButton } = result;
  const where = { ...at, check_run_id: run.id };
  const output = {
    title: fitBytes(result.title, GITHUB.titleBytes),
    summary: fitMarkdown(result.summary, GITHUB.summaryBytes),
  };
  const missing = findings ? await missingAnnotations(remote, run, annotationsOf(findings)) : [];
  if (!missing) {
    if (!run.completed)
      await api.rest.checks.update({ ...where, status: 'completed', conclusion: 'cancelled' });
    return finishCheck(remote, await createRun(remote, run.headSha, run.externalId), result);
  }
  const isSame = run.conclusion === conclusion && run.summary?.trim() === output.summary.trim();
  if (isSame && missing.length === 0) return;

  const nextBatch = (): Annotation[] => missing.splice(0, GITHUB.annotationsPerRequest);
  while (missing.length > GITHUB.annotationsPerRequest)
    await api.rest.checks.update({ ...where, output: { ...output, annotations: nextBatch() } });
  await api.rest.checks.update({
    ...where,
    // An earlier version of Galley may have begun the run under another name.
    name: checkNameOf(run.externalId),
    external_id: run.externalId,
    status: 'completed',
    conclusion,
    output: { ...output, annotations: nextBatch() },
    actions: fixButton ? [FIX_BUTTON] : [],
  });
}

/** Undefined where the run cannot take this result: nothing takes an annotation back. */
async function missingAnnotations(
  { api, at }: Remote,
  run: CheckRun,
  wanted: Annotation[],
): Promise<Annotation[] | undefined> {
  if (run.annotations === 0) return wanted;
  const query = { ...at, check_run_id: run.id, per_page: GITHUB.pageSize };
  const listed = await unlessRefused(api.paginate(api.rest.checks.listAnnotations, query));
  if (!listed && run.completed) return [];
  // Only a result of several batches leaves annotations on a run that is unfinished.
  if (!listed) return wanted.length > GITHUB.annotationsPerRequest ? undefined : wanted;
  const posted = new Set(listed.map(annotationKeyOf));
  const missing = wanted.filter((annotation) => !posted.has(annotationKeyOf(annotation)));
  return wanted.length - missing.length < posted.size ? undefined : missing;
}
