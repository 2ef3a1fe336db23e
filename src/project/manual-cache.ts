import type { Cache } from '../cache/cache.js';
import type { Config } from '../config/schema.js';
import { digest } from '../core/digest.js';
import { areReadsUnchanged, type Reads } from './reads.js';
import { type ManualResult, runTask, type Task } from './run-task.js';

// The cache holds, for each task, the reads of its last few runs, and under each of those the outcome. So a
// run whose reads still hold is found without parsing, and a base and a head do not evict one another.

const RUNS_KEPT = 6;

export interface CacheContext {
  readonly cache: Cache;
  readonly config: Config;
  readonly commandFolder: string | undefined;
  /** A digest of all that can change a result without being read by it. */
  readonly settings: string;
}

function keyOf(
  { settings, commandFolder }: CacheContext,
  { manual, standalone, purpose }: Task<unknown>,
): string {
  return digest(settings, commandFolder !== undefined, { ...manual, formats: [] }, standalone, purpose);
}

/** The reads of an earlier run that would be the same now. */
export async function knownReads(context: CacheContext, task: Task<unknown>): Promise<Reads | undefined> {
  for (const reads of context.cache.get<Reads[]>(keyOf(context, task)) ?? []) {
    if (await areReadsUnchanged(reads, task.files)) return reads;
  }
  return undefined;
}

export async function runCached<T>(
  context: CacheContext,
  task: Task<T>,
  onMiss: () => Promise<void>,
): Promise<ManualResult<T>> {
  const { cache } = context;
  const key = keyOf(context, task);
  const reads = await knownReads(context, task);
  const known = reads && cache.get<ManualResult<T>>(digest(key, reads));
  if (known) return known;

  await onMiss();
  const outcome = await runTask(context, task);
  // A failure may be the machine's, and not the manual's.
  if (outcome.value === undefined || outcome.findings.some(({ isTransient }) => isTransient)) return outcome;
  const name = digest(key, outcome.reads);
  const others = (cache.get<Reads[]>(key) ?? []).filter((reads) => digest(key, reads) !== name);
  cache.put(name, outcome);
  cache.put(key, [outcome.reads, ...others].slice(0, RUNS_KEPT));
  return outcome;
}
