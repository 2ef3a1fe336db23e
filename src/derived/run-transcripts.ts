import type { Config } from '../config/schema.js';
import type { Snapshot } from '../git/snapshot.js';
import type { FileWrite } from '../git/write.js';
import { GalleyError } from '../text/errors.js';
import { toAsciiDoc } from '../transcripts/asciidoc.js';
import { listTranscripts } from '../transcripts/list.js';
import { textOf } from '../transcripts/recording.js';
import { failuresOf, type RunOptions, runTranscripts } from '../transcripts/run.js';
import { openStage, withCheckout } from '../transcripts/stage.js';

/**
 * What `--run` lays over the snapshot: a fresh recording of every input, and its AsciiDoc form. It runs the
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
    const stage = openStage(snapshot, config, root);
    const outcomes = await runTranscripts(stage, transcripts, options);
    const files: FileWrite[] = [];
    for (const outcome of outcomes) {
      if (outcome.kind === 'failed') {
        const failures = failuresOf(outcomes).map(({ message }) => message);
        throw new GalleyError(['Nothing was built, because --run failed.', ...failures].join('\n'));
      }
      const { recording, asciidoc, entry } = outcome.transcript;
      files.push({ path: recording, bytes: outcome.bytes });
      if (!asciidoc) continue;
      const text = textOf(outcome.bytes, (await stage.conventions.encodingOf(recording))?.encoding);
      files.push({ path: asciidoc, bytes: Buffer.from(toAsciiDoc(text, entry)) });
    }
    return files;
  };
  const isOnDisk = snapshot.kind === 'work-tree' || snapshot.kind === 'folder';
  const root = options.root ?? snapshot.repository?.root;
  return isOnDisk && root !== undefined ? runIn(root) : withCheckout(snapshot, runIn);
}
