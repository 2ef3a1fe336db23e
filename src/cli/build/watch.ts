import { dirname, join, resolve } from 'node:path';
import { digest } from '../../core/digest.js';
import { GalleyError, messageOf } from '../../core/errors.js';
import { createRecentCaches } from '../../preview/recent-cache.js';
import { watchFiles } from '../../preview/watch-files.js';
import type { Workspace } from '../../project/workspace.js';
import { tell } from '../../report/terminal/output.js';
import { progress } from '../../report/terminal/progress.js';
import { type Built, build, describe, type Options } from './build.js';

/** Builds now and after each edit, until the process is stopped. */
export async function keepBuilding(
  workspace: Workspace,
  names: readonly string[],
  options: Options,
): Promise<void> {
  const configFolders = options.config === undefined ? [] : [dirname(resolve(options.config))];
  /** What was last printed, so that a save which changes nothing prints nothing. */
  let lastReport: string | undefined;
  let last: Built | undefined;
  const nextCache = createRecentCaches(workspace.cache);

  async function rebuild(): Promise<void> {
    try {
      const built = await build({ ...workspace, cache: nextCache() }, names, options, last?.files);
      const state = digest(built.findings, built.left);
      if (state !== lastReport || built.wrote.length + built.removed.length > 0) {
        describe(built, options);
        tell('Watching for changes. Ctrl-C stops.');
      }
      [lastReport, last] = [state, built];
    } catch (error) {
      // Once it runs, a half-typed configuration or a file that vanished is no reason to stop.
      const isTemporary = error instanceof GalleyError || (error instanceof Error && 'syscall' in error);
      if (lastReport === undefined || !isTemporary) throw error;
      if (lastReport !== messageOf(error)) tell(`galley: ${messageOf(error)}`);
      lastReport = messageOf(error);
    }
    progress();
  }

  // Watching starts before the build, so that an edit made meanwhile is not missed.
  const watcher = await watchFiles(workspace);
  try {
    for (;;) {
      await rebuild();
      const read = (last?.folders ?? []).map((folder) => join(workspace.root, folder));
      watcher.setReadFolders([...configFolders, ...read]);
      await watcher.nextChange();
    }
  } finally {
    await watcher.close();
  }
}
