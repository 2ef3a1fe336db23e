import { NO_CACHE } from '../cache/cache.js';
import type { Snapshot } from '../git/snapshot.js';
import type { ProjectDiscovery } from './discover.js';
import type { CacheContext } from './manual-cache.js';
import { nameStep, type Step } from './parallel-step.js';
import type { ManualResult } from './run-task.js';

// Decides whether and when a project's work is shared with other threads.

/** Starting a thread costs about as much as reading this many AsciiDoc files. */
const MIN_FILES = 40;

let threadEntry: string | undefined;

/** Only the command line calls this. The App has its own workers, and a library should start no threads unasked. */
export function allowThreads(entry: string): void {
  threadEntry = entry;
}

/** Another thread's result for a step. Undefined means that the caller must run the step. */
export type TakeResult = (step: Step) => Promise<ManualResult<unknown> | undefined>;

interface ThreadPlan {
  expect(steps: readonly Step[]): void;
  /** Called when the cache has no result for a step. The expected steps are then likely to need work too. */
  onCacheMiss(step: Step): Promise<void>;
  takeResult: TakeResult;
}

interface PlanContext extends CacheContext {
  readonly snapshot: Snapshot;
  discover(): Promise<ProjectDiscovery>;
  isCached(step: Step): Promise<boolean>;
}

export function createThreadPlan(context: PlanContext): ThreadPlan {
  let expected: readonly Step[] = [];
  let take: TakeResult | undefined;
  return {
    expect(steps) {
      expected = steps;
    },
    takeResult: async (step) => take?.(step),

    async onCacheMiss(current) {
      const steps = expected;
      expected = [];
      const { snapshot, config, settings, cache, commandFolder, discover, isCached } = context;
      // Under `--run`, the user's own commands run, and may not expect to run side by side.
      if (threadEntry === undefined || commandFolder !== undefined || steps.length < 2) return;
      const { documents, asciiDocFiles } = await discover();
      const filesPerStep = asciiDocFiles.length / Math.max(documents.length, 1);
      if (steps.length * filesPerStep < MIN_FILES) return;

      const { countThreads, shareSteps } = await import('./parallel.js');
      if (countThreads() < 2) return;
      const own = nameStep(current);
      const missing: Step[] = [];
      for (const step of steps) if (!(await isCached(step)) && nameStep(step) !== own) missing.push(step);
      if (missing.length === 0 || (missing.length + 1) * filesPerStep < MIN_FILES) return;

      const { kind, commit } = snapshot;
      const address = { folder: process.cwd(), kind, commit, config, settings, hasCache: cache !== NO_CACHE };
      take = shareSteps(threadEntry, address, missing, Math.min(countThreads() - 1, missing.length));
    },
  };
}
