import { createFinding, withMessage } from '../../core/finding.js';
import { finishCheck } from '../../github/check-results.js';
import { type CheckRun, listChecks, startCheck, subjectOf } from '../../github/check-runs.js';
import { getPull } from '../../github/pulls.js';
import { reportFailure, reportOnCommit, reportOnPull } from '../../github/reporting.js';
import { reportOf } from '../../report/report.js';
import { limitExceeded } from '../../rules/limit-exceeded.js';
import { errorOf, type Failure } from '../../workers/failure.js';
import { type CheckedJob, jobKeyOf, subjectOfJob } from '../job.js';
import type { Services } from '../services.js';
import type { JobContext } from './context.js';

// A note keeps the commit that a job is at work on, so that no check run is left spinning: not by a job that
// gives up, and not by one that a crash ends and a newer head then supersedes.

interface Note {
  readonly sha: string;
  /** For a server that lists no check runs. */
  readonly run?: CheckRun;
}

const checkNoteKey = (job: CheckedJob): string => `check/${jobKeyOf(job)}`;

/** Says which commit the job is about from now on. */
export async function setJobCommit(context: JobContext, job: CheckedJob, sha: string): Promise<Note> {
  const note = await context.store.notes.get<Note>(checkNoteKey(job));
  if (note?.sha === sha) return note;
  await cancelUnfinished(context, job);
  await context.store.notes.set(checkNoteKey(job), { sha } satisfies Note);
  return { sha };
}

/** The job's check run on a commit. A repeated event finds the same one. */
export async function openCheck(context: JobContext, job: CheckedJob, headSha: string): Promise<CheckRun> {
  const { run: known } = await setJobCommit(context, job, headSha);
  const request = { headSha, subject: subjectOfJob(job), job: job.rerun ?? 'first', known };
  const run = await startCheck(context.remote, request);
  // The run is about to get annotations, so their count is not kept.
  const note: Note = { sha: headSha, run: { ...run, annotations: undefined } };
  if (run.isUnlisted) await context.store.notes.set(checkNoteKey(job), note);
  return run;
}

/** Ends the job's note. An unlisted run stays in it, for an event that is repeated. */
export async function closeCheck({ store }: Services, job: CheckedJob): Promise<void> {
  const note = await store.notes.get<Note>(checkNoteKey(job));
  if (!note?.run) return store.notes.delete(checkNoteKey(job));
  await store.notes.set(checkNoteKey(job), { ...note, run: { ...note.run, completed: true } } satisfies Note);
}

/** Cancels what an earlier attempt, or the job that this one superseded, has left unfinished. */
export async function cancelUnfinished({ remote, store }: JobContext, job: CheckedJob): Promise<void> {
  const note = await store.notes.get<Note>(checkNoteKey(job));
  if (!note) return;
  for (const run of note.run ? [note.run] : ((await listChecks(remote, note.sha)) ?? [])) {
    if (run.completed || subjectOf(run.externalId) !== subjectOfJob(job)) continue;
    const summary = 'This commit was replaced or withdrawn before its check had finished.';
    await finishCheck(remote, run, { conclusion: 'cancelled', title: 'Superseded', summary });
  }
}

/** Completes the check run of a job that has given up. */
export async function reportGivingUp(context: JobContext, job: CheckedJob, failure: Failure): Promise<void> {
  const { remote, store } = context;
  const note = await store.notes.get<Note>(checkNoteKey(job));
  const noted = note?.run?.completed ? undefined : note?.sha;
  const run = await openCheck(context, job, noted ?? job.sha);
  // Without the note, reading the pull request is the very thing that has failed.
  const pull =
    job.kind === 'pull' && noted ? await getPull(remote, job.number).catch(() => undefined) : undefined;
  if (failure.kind !== 'limit') return reportFailure(remote, run, errorOf(failure), pull);
  const report = reportOf([withMessage(createFinding(limitExceeded, { problem: failure.message }))]);
  return pull ? reportOnPull(remote, run, pull, report) : reportOnCommit(remote, run, report);
}
