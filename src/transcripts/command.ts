import { join } from 'node:path';
import { folderOf } from '../core/paths.js';
import { decode } from '../text/decode.js';
import { RunFailure } from './failure.js';
import type { Transcript } from './list.js';
import { runProgram } from './program.js';
import type { RunContext } from './run-context.js';

/** What the program prints for an input. It rejects with a `RunFailure` where the run does not end well. */
export type Play = (transcript: Transcript) => Promise<Buffer>;

/** Feeds an input to its entry's `run` command. */
export async function playCommand(runContext: RunContext, { input, entry }: Transcript): Promise<Buffer> {
  const bytes = await readInput(runContext, input);
  const { text, bom } = decode(bytes);
  return runProgram({
    command: entry.run ?? [],
    folder: join(runContext.root, folderOf(input)),
    // An editor may have added a BOM or saved UTF-16, so such a file is sent as plain UTF-8. Others go unchanged.
    stdin: bom && !text.includes('\ufffd') ? Buffer.from(text) : bytes,
    limits: entry,
    place: input,
  });
}

export async function readInput(runContext: RunContext, input: string): Promise<Buffer> {
  const bytes = await runContext.read(input);
  if (!bytes) throw new RunFailure(`${input}: It is a symlink that leads to no file of this repository.`);
  return bytes;
}
