import { availableParallelism } from 'node:os';
import { getOrCreate, groupBy, mapInBatches } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import type { Play } from '../transcripts/command.js';
import { playCommand } from '../transcripts/command.js';
import { RunFailure, StartFailure } from '../transcripts/failure.js';
import { keepingRecordings } from '../transcripts/guard.js';
import type { Transcript } from '../transcripts/list.js';
import { asRecording, textOf, withMaskedLines } from '../transcripts/recording.js';
import type { Stage } from '../transcripts/stage.js';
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

export type Outcome = Played | Failed;

export interface RunOptions {
  /** How many programs run at once. */
  readonly jobs?: number;
  onProgress?(text: string): void;
}

/** Examples spend much of their time starting and waiting, so even a small machine gains from a few. */
const LEAST_JOBS = 4;

/** Runs each input and compares the output with its recording. It changes no recording. */
export async function runTranscripts(
  stage: Stage,
  transcripts: readonly Transcript[],
  { jobs = Math.max(LEAST_JOBS, availableParallelism()), onProgress }: RunOptions = {},
): Promise<Outcome[]> {
  const players = new Map<string, Promise<Play>>();
  const play: Play = async (transcript) => {
    const { runner } = transcript.entry;
    if (!runner) return playCommand(stage, transcript);
    return (await getOrCreate(players, runner, () => RUNNERS[runner].open(stage)))(transcript);
  };

  const outcomes: Outcome[] = [];
  const waiting = transcripts.entries();
  const work = async (): Promise<void> => {
    for (const [index, transcript] of waiting) {
      onProgress?.(`Running ${transcript.input} (${index + 1} of ${transcripts.length})`);
      outcomes[index] = await runOne(stage, transcript, play);
    }
  };
  // Read before anything runs, since a program may overwrite one. A read that fails is met again in its run.
  await mapInBatches(transcripts, ({ recording }) => Promise.allSettled([stage.read(recording)]));
  await keepingRecordings(stage, transcripts, () =>
    Promise.all(Array.from({ length: Math.min(jobs, transcripts.length) }, work)),
  );
  return outcomes;
}

/** Each cause once: a game that does not compile, or a missing program, fails many inputs. */
export function failuresOf(outcomes: readonly Outcome[]): RunFailure[] {
  const failures = outcomes.flatMap((outcome) => (outcome.kind === 'failed' ? outcome.failure : []));
  const byCause = groupBy(failures, (failure) =>
    failure instanceof StartFailure ? failure.problem : failure.message,
  );
  return [...byCause.values()].flatMap((alike) => alike.slice(0, 1));
}

async function runOne(stage: Stage, transcript: Transcript, play: Play): Promise<Outcome> {
  try {
    const old = await stage.read(transcript.recording);
    const declared = (await stage.conventions.encodingOf(transcript.recording))?.encoding;
    const output = await play(transcript);
    const recorded = old ? textOf(old, declared) : '';
    const printed = withMaskedLines(textOf(output, declared), recorded, transcript.entry.mask);
    if (old && printed === recorded) return { kind: 'same', transcript, bytes: old, recorded, printed };
    const bytes = asRecording(output, old, declared);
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
