import type { Failure } from './failure.js';
import type { TASKS } from '../app/tasks/index.js';

export type TaskName = keyof typeof TASKS;
export type Input<N extends TaskName> = Parameters<(typeof TASKS)[N]>[0];
export type Output<N extends TaskName> = Awaited<ReturnType<(typeof TASKS)[N]>>;

export interface Request {
  readonly name: TaskName;
  readonly input: unknown;
}

export type Reply = { readonly memory: number } & (
  | { readonly output: unknown }
  | { readonly failure: Failure }
);

/** The signal by which a worker ends itself when it has outgrown its memory. */
export const OUT_OF_MEMORY = 'SIGUSR2';
