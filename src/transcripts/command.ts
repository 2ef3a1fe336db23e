import { join } from 'node:path';
import { folderOf } from '../core/paths.js';
import { decode } from '../text/decode.js';
import { RunFailure } from './failure.js';
import type { Transcript } from './list.js';
import { runProgram } from './program.js';
import type { Stage } from './stage.js';

/** What the program prints for an input. It rejects with a `RunFailure` where the run does not end well. */
export type Play = (transcript: Transcript) => Promise<Buffer>;

/** Feeds an input to its entry's `run` command. */
export async function playCommand(stage: Stage, { input, entry }: Transcript): Promise<Buffer> {
  const bytes = await readInput(stage, input);
  const { text, bom } = decode(bytes);
  return runProgram({
    command: entry.run ?? [],
    folder: join(stage.root, folderOf(input)),
    // A BOM is an editor's doing, and so is the UTF-16 that it may announce. Any other input goes as it is.
    stdin: bom && !text.includes('\ufffd') ? Buffer.from(text) : bytes,
    limits: entry,
    place: input,
  });
}

export async function readInput(stage: Stage, input: string): Promise<Buffer> {
  const bytes = await stage.read(input);
  if (!bytes) throw new RunFailure(`${input}: It is a symlink that leads to no file of this repository.`);
  return bytes;
}
