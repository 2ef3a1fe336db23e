import type { TranscriptEntry } from '../config/keys/transcripts.js';
import type { Play } from '../transcripts/command.js';
import type { RunContext } from '../transcripts/run-context.js';

type RunnerName = NonNullable<TranscriptEntry['runner']>;

/** Each runner knows how to run the programs of one language. Its code loads only when a program is to be run. */
export const RUNNERS: Readonly<Record<RunnerName, { open(runContext: RunContext): Promise<Play> }>> = {
  alan: { open: async (runContext) => (await import('../alan/runner.js')).openAlan(runContext) },
};
