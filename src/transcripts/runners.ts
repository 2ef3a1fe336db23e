import type { Transcript } from './list.js';
import type { Stage } from './stage.js';

/** What the program prints for an input. It rejects with a `RunFailure` where the run does not end well. */
export type Play = (transcript: Transcript) => Promise<Buffer>;

/** Knows how to run the programs of one language. */
interface Runner {
  /** The extensions of its recordings and their AsciiDoc forms, where an entry gives none. */
  readonly output: string;
  readonly asciidoc: string;
  /** The code that starts programs is loaded only by those who may start them. */
  open(stage: Stage): Promise<Play>;
}

export const RUNNERS: Readonly<Record<'alan', Runner>> = {
  alan: {
    output: '.a3t',
    asciidoc: '.a3t-adoc',
    open: async (stage) => (await import('./alan/runner.js')).openAlan(stage),
  },
};
