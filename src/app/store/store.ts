import { GalleyError } from '../../core/errors.js';
import type { Failure } from '../../workers/failure.js';
import type { Job } from '../job.js';

/** The version of all that the App stores: jobs, notes and previews. */
export const SCHEMA_VERSION = 1;

export interface Entry {
  readonly key: string;
  readonly lane: string;
  /** Tells this entry from a newer one that has taken its key. */
  readonly id: string;
  readonly job: Job;
  readonly dueAt: number;
  /** Counted as each attempt starts, so that a job which kills the process does not run for ever. */
  readonly attempts: number;
  /** Set once the job has given up, and has only to say why. */
  readonly failure?: Failure;
}

export interface JobTable {
  /** Stores the entry in place of any with its key. */
  put(entry: Entry): Promise<void>;
  /** These two leave a newer entry with the same key alone. */
  update(entry: Entry): Promise<void>;
  remove(entry: Entry): Promise<void>;
  /** The entry of a lane that is due first. */
  first(lane: string): Promise<Entry | undefined>;
  lanes(): Promise<string[]>;
  size(): Promise<number>;
}

/** Runs a lane's next job. The signal says that another process may have taken the lane over. */
export type Turn = (lane: string, signal?: AbortSignal) => Promise<void>;

/** Gives each woken lane a turn, in the order of waking, and never two at once. */
export interface LaneScheduler {
  /** A lane that is woken during its turn gets another. */
  wake(lane: string, delayMs: number): Promise<void>;
  start(turn: Turn, concurrency: number): void;
  /** Resolves once the turns that are under way have ended. */
  stop(): Promise<void>;
}

/** Small facts that outlive a job, as JSON. */
export interface KeyValueStore {
  get<T>(name: string): Promise<T | undefined>;
  set(name: string, value: unknown): Promise<void>;
  delete(name: string): Promise<void>;
}

export interface PreviewStore {
  put(id: string, page: Buffer): Promise<void>;
  /** Undefined once it has expired or been evicted. */
  get(id: string): Promise<Buffer | undefined>;
  delete(id: string): Promise<void>;
}

export const PREVIEW_LIFETIME_MS: number = 7 * 24 * 3600_000;

/** All that must survive the process: in the data folder for one machine, or in Redis for several. */
export interface Store {
  readonly jobs: JobTable;
  readonly turns: LaneScheduler;
  readonly notes: KeyValueStore;
  readonly previews: PreviewStore;
  close(): Promise<void>;
}

export function assertSchema(found: number, place: string): void {
  if (found === SCHEMA_VERSION) return;
  throw new GalleyError(
    `The queue in ${place} has schema version ${found}, and this Galley reads version ${SCHEMA_VERSION}. ` +
      'Run the version of Galley that wrote it. Nothing was changed.',
  );
}
