import { ExpansionError } from '../asciidoc/budget.js';
import type { Files, Manual, RenderJob } from '../asciidoc/job.js';
import type { Config } from '../config/schema.js';
import { GalleyError, LimitError, messageOf } from '../core/errors.js';
import { createFinding, type Finding, sortFindings } from '../core/finding.js';
import { type Reads, recordReads } from './reads.js';

/** The result of proofing or rendering a manual. */
export interface ManualResult<T> {
  /** Undefined where the manual could not be read at all. */
  readonly value: T | undefined;
  readonly findings: readonly Finding[];
  /** Whether something that it includes could not be read. Such a manual is never committed or published. */
  readonly isIncomplete: boolean;
  readonly reads: Reads;
  /** The files that it read, and those among them that it read as text, as their authors know them. */
  readonly sources: readonly string[];
  readonly texts: readonly string[];
}

export interface Task<T> {
  readonly manual: Manual;
  readonly standalone: boolean;
  readonly files: Files;
  /** Whatever else the result depends on, besides the configuration and the files that are read. */
  readonly purpose: string;
  run(job: RenderJob): Promise<T>;
}

let queue: Promise<unknown> = Promise.resolve();

/** Asciidoctor has one logger for the whole thread, so one manual is rendered at a time. */
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = queue.then(work, work);
  queue = result;
  return result;
}

/** Runs a task with its reads recorded. One manual that fails does not stop the others. */
export async function runTask<T>(
  config: Config,
  { manual, standalone, files, run }: Task<T>,
): Promise<ManualResult<T>> {
  const recording = recordReads(files);
  const findings: Finding[] = [];
  let isIncomplete = false;
  const job: RenderJob = {
    manual,
    config,
    standalone,
    files: recording.files,
    report: (finding) => void findings.push(finding),
    reportHole(finding) {
      isIncomplete = true;
      findings.push(finding);
    },
  };
  const value = await inTurn(() => run(job)).catch(
    (error: unknown) => void job.reportHole(failure(manual, error)),
  );
  const { sources, texts } = recording;
  return {
    value,
    findings: sortFindings(findings),
    isIncomplete,
    reads: recording.reads(),
    sources: [...sources],
    texts: [...texts],
  };
}

function failure({ source }: Manual, error: unknown): Finding {
  if (error instanceof ExpansionError) return createFinding('limit-exceeded', error.place, error.message);
  // V8 gives a RangeError for a string that is too long, and for a stack that is too deep.
  if (error instanceof LimitError || error instanceof RangeError)
    return createFinding(
      'limit-exceeded',
      { path: source },
      `This manual, or a file in it, is too large: ${error.message}.`,
    );
  if (error instanceof GalleyError || (error instanceof Error && 'code' in error)) throw error;
  return createFinding(
    'asciidoc',
    { path: source },
    `This manual could not be converted: ${messageOf(error)}`,
    {
      severity: 'error',
    },
  );
}
