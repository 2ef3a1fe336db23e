import { dirname, join, resolve } from 'node:path';
import { digest } from '../../core/digest.js';
import { GalleyError, messageOf } from '../../core/errors.js';
import type { Workspace } from '../../project/workspace.js';
import { tell } from '../../report/terminal/output.js';
import { progress } from '../../report/terminal/progress.js';
import { type Built, build, describe, type Options } from './build.js';
import { atEachChange } from './changes.js';

export async function keepBuilding(
  context: Workspace,
  names: readonly string[],
  options: Options,
): Promise<never> {
  const configFolders = options.config === undefined ? [] : [dirname(resolve(options.config))];
  /** What was last said, so that a save which changes nothing prints nothing. */
  let said: string | undefined;
  let last: Built | undefined;
  return atEachChange(context, async (cache) => {
    try {
      const built = await build({ ...context, cache }, names, options, last?.files);
      const state = digest(built.findings, built.left);
      if (state !== said || built.wrote.length + built.removed.length > 0) {
        describe(built, options);
        tell('Watching for changes. Ctrl-C stops.');
      }
      [said, last] = [state, built];
    } catch (error) {
      // Once it runs, a half-typed configuration or a file that vanished is no reason to stop.
      const isPassing = error instanceof GalleyError || (error instanceof Error && 'syscall' in error);
      if (said === undefined || !isPassing) throw error;
      if (said !== messageOf(error)) tell(`galley: ${messageOf(error)}`);
      said = messageOf(error);
    }
    progress();
    return [...configFolders, ...(last?.folders ?? []).map((folder) => join(context.root, folder))];
  });
}
