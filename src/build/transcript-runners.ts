import type { TranscriptEntry } from '../config/keys/transcripts.js';
import type { Play } from '../transcripts/command.js';
import type { Stage } from '../transcripts/stage.js';

type RunnerName = NonNullable<TranscriptEntry['runner']>;

/** Each runner knows how to run the programs of one language. Its code loads only when a program is to be run. */
export const RUNNERS: Readonly<Record<RunnerName, { open(stage: Stage): Promise<Play> }>> = {
  alan: { open: async (stage) => (await import('../alan/runner.js')).openAlan(stage) },
};
