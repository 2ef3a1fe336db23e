import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import type { ThreadInput, ThreadOutput } from './parallel.js';
import { openProject } from './project.js';
import { openWorkspace } from './workspace.js';

/** The body of a thread that parallel.ts starts. It runs steps from the back of the list until none is left. */
export async function runThread(): Promise<void> {
  const { folder, kind, commit, config, settings, hasCache, steps, owners, thread } =
    workerData as ThreadInput;
  const { snapshot, cache } = await openWorkspace({ cache: hasCache }, folder);
  const which = { ref: kind === 'commit' ? commit : undefined, staged: kind === 'index' };
  const project = await openProject(await snapshot(which), config, { cache });
  if (project.settings !== settings) return;

  for (const [index, step] of [...steps.entries()].reverse()) {
    if (Atomics.compareExchange(owners, index, 0, thread) !== 0) continue;
    parentPort?.postMessage({ index, bytes: serialize(await project.runStep(step)) } satisfies ThreadOutput);
  }
}
