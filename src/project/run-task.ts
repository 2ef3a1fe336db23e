import type { Files, Manual, RenderJob } from '../asciidoc/job.js';
import { FormatUnavailableError, GalleyError, LimitError, messageOf } from '../core/errors.js';
import { createFinding, type Finding, sortFindings } from '../core/finding.js';

import { formatUnsupported } from '../rules/format-unsupported.js';
import { ruleNamed } from '../rules/index.js';
import { describeLfsPointer, lfsPointer } from '../rules/lfs-pointer.js';
import { describeOversizedManual, limitExceeded } from '../rules/limit-exceeded.js';
import { runRules } from '../rules/support/run.js';
import { resolveReference } from './kinds/index.js';
import { type Reads, recordReads } from './reads.js';

/** The result of analysing or rendering a manual. */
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
  { config, cache, commandFolder }: Pick<RenderJob, 'config' | 'cache' | 'commandFolder'>,
  { manual, standalone, files, run }: Task<T>,
): Promise<ManualResult<T>> {
  // This loads Asciidoctor, which a run that the cache answers does without.
  const { addFigures } = await import('../figures/extension.js');
  const recording = recordReads(files);
  const findings: Finding[] = [];
  const add = (more: readonly Finding[]): void => {
    for (const finding of more) findings.push(finding);
  };
  const job: RenderJob = {
    manual,
    config,
    standalone,
    cache,
    commandFolder,
    files: recording.files,
    resolve: (reference) => resolveReference(recording.files, manual, reference),
    addFigures: (registry, asSource) => addFigures(job, registry, asSource),
    onInclude: (event) => add(runRules((rule) => rule.checkInclude?.(event))),
    onAbsentMedia: (media) => add(runRules((rule) => rule.checkAbsentMedia?.(media))),
    onConverted: (converted) => add(runRules((rule) => rule.checkManual?.(converted))),
    report: ({ rule, ...draft }) => add([createFinding(ruleNamed(rule), draft)]),
  };
  const value = await inTurn(() => run(job)).catch(
    (error: unknown) => void add([describeFailure(manual, error)]),
  );
  for (const [path, reason] of recording.pointers)
    add([
      createFinding(lfsPointer, { ...describeLfsPointer(path, manual.source, reason), isTransient: true }),
    ]);
  const isIncomplete = findings.some(({ leavesOutContent }) => leavesOutContent);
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

function describeFailure({ source }: Manual, error: unknown): Finding {
  // V8 gives a RangeError for a string that is too long, and for a stack that is too deep.
  if (error instanceof LimitError || error instanceof RangeError)
    return createFinding(limitExceeded, describeOversizedManual(source, error));
  if (error instanceof FormatUnavailableError)
    return createFinding(formatUnsupported, {
      problem: error.message,
      severity: 'error',
      leavesOutContent: true,
    });
  if (error instanceof GalleyError || (error instanceof Error && 'code' in error)) throw error;
  // A finding could be one that the base has too, and the check would pass without having looked.
  throw new Error(`${source} could not be read: ${messageOf(error)}`, { cause: error });
}
