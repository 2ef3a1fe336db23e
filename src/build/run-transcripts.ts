import type { Config } from '../config/schema.js';
import { GalleyError } from '../core/errors.js';
import type { Snapshot } from '../git/snapshot.js';
import type { FileWrite } from '../git/write.js';
import { listTranscripts } from '../transcripts/list.js';
import { openRunContext, withCheckout } from '../transcripts/run-context.js';
import { failuresOf, type RunOptions, runTranscripts } from './play-transcripts.js';

/**
 * What `--run` lays over the snapshot: a fresh recording wherever its own is absent or stale. It runs the
 * repository's commands, so `check`, the hook and the App never call it. `root` is the folder of a snapshot that
 * lies on disk; any other is checked out for the time being. One failed run fails the whole.
 */
export async function runForBuild(
  snapshot: Snapshot,
  config: Config,
  options: RunOptions & { readonly root?: string } = {},
): Promise<FileWrite[]> {
  const transcripts = listTranscripts(snapshot, config);
  if (transcripts.length === 0) return [];

  const runIn = async (root: string): Promise<FileWrite[]> => {
    const outcomes = await runTranscripts(openRunContext(snapshot, config, root), transcripts, options);
    const failures = failuresOf(outcomes).map(({ message }) => message);
    if (failures.length > 0)
      throw new GalleyError(['Nothing was built, because --run failed.', ...failures].join('\n'));
    return outcomes.flatMap((outcome) => {
      const path = outcome.transcript.recording;
      const isKnown = outcome.kind === 'same' && snapshot.entries.has(path);
      return outcome.kind === 'failed' || isKnown ? [] : { path, bytes: outcome.bytes };
    });
  };
  const isOnDisk = snapshot.kind === 'work-tree' || snapshot.kind === 'folder';
  const root = options.root ?? snapshot.repository?.root;
  return isOnDisk && root !== undefined ? runIn(root) : withCheckout(snapshot, runIn);
}
