import { availableParallelism } from 'node:os';
import { getOrCreate, groupBy, mapInBatches } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import type { Play } from '../transcripts/command.js';
import { playCommand } from '../transcripts/command.js';
import { RunFailure, StartFailure } from '../transcripts/failure.js';
import type { Transcript } from '../transcripts/list.js';
import { protectRecordings } from '../transcripts/protect-recordings.js';
import { decodeTranscript, encodeRecording, withMaskedLines } from '../transcripts/recording.js';
import type { RunContext } from '../transcripts/run-context.js';
import { RUNNERS } from './transcript-runners.js';

interface Failed {
  readonly kind: 'failed';
  readonly transcript: Transcript;
  readonly failure: RunFailure;
}

export interface Played {
  readonly kind: 'same' | 'different' | 'unrecorded';
  readonly transcript: Transcript;
  /** What the recording should hold. Where the run matches it, this is the recording as it is. */
  readonly bytes: Buffer;
  /** The two texts that were compared. */
  readonly recorded: string;
  readonly printed: string;
}

export type TranscriptResult = Played | Failed;

export interface RunOptions {
  /** How many programs run at once. */
  readonly jobs?: number;
  onProgress?(text: string): void;
}

/** Examples spend much of their time starting and waiting, so even a small machine gains from a few. */
const LEAST_JOBS = 4;

/** Runs each input and compares the output with its recording. It changes no recording. */
export async function runTranscripts(
  runContext: RunContext,
  transcripts: readonly Transcript[],
  { jobs = Math.max(LEAST_JOBS, availableParallelism()), onProgress }: RunOptions = {},
): Promise<TranscriptResult[]> {
  const players = new Map<string, Promise<Play>>();
  const play: Play = async (transcript) => {
    const { runner } = transcript.entry;
    if (!runner) return playCommand(runContext, transcript);
    return (await getOrCreate(players, runner, () => RUNNERS[runner].open(runContext)))(transcript);
  };

  const outcomes: TranscriptResult[] = [];
  const waiting = transcripts.entries();
  const work = async (): Promise<void> => {
    for (const [index, transcript] of waiting) {
      onProgress?.(`Running ${transcript.input} (${index + 1} of ${transcripts.length})`);
      outcomes[index] = await runOne(runContext, transcript, play);
    }
  };
  // Read before anything runs, since a program may overwrite one. A read that fails is met again in its run.
  await mapInBatches(transcripts, ({ recording }) => Promise.allSettled([runContext.read(recording)]));
  await protectRecordings(runContext, transcripts, () =>
    Promise.all(Array.from({ length: Math.min(jobs, transcripts.length) }, work)),
  );
  return outcomes;
}

/** Each cause once: a game that does not compile, or a missing program, fails many inputs. */
export function failuresOf(outcomes: readonly TranscriptResult[]): RunFailure[] {
  const failures = outcomes.flatMap((outcome) => (outcome.kind === 'failed' ? outcome.failure : []));
  const byCause = groupBy(failures, (failure) =>
    failure instanceof StartFailure ? failure.problem : failure.message,
  );
  return [...byCause.values()].flatMap((alike) => alike.slice(0, 1));
}

async function runOne(runContext: RunContext, transcript: Transcript, play: Play): Promise<TranscriptResult> {
  try {
    const old = await runContext.read(transcript.recording);
    const declared = (await runContext.fileSettings.encodingOf(transcript.recording))?.encoding;
    const output = await play(transcript);
    const recorded = old ? decodeTranscript(old, declared) : '';
    const printed = withMaskedLines(decodeTranscript(output, declared), recorded, transcript.entry.mask);
    if (old && printed === recorded) return { kind: 'same', transcript, bytes: old, recorded, printed };
    const bytes = encodeRecording(output, old, declared);
    return { kind: old ? 'different' : 'unrecorded', transcript, bytes, recorded, printed };
  } catch (error) {
    if (error instanceof RunFailure) return { kind: 'failed', transcript, failure: error };
    if (!(error instanceof LimitError)) throw error;
    const failure = new RunFailure(
      `${transcript.input}: A file that it needs is too large: ${error.message}.`,
    );
    return { kind: 'failed', transcript, failure };
  }
}
