import type { Failure } from './failure.js';

/** The functions that a worker offers, by name. Each takes and returns plain data. */
export type Tasks = Readonly<Record<string, (input: never) => Promise<unknown>>>;
export type TaskInput<T extends Tasks, N extends keyof T> = Parameters<T[N]>[0];
export type TaskOutput<T extends Tasks, N extends keyof T> = Awaited<ReturnType<T[N]>>;

export interface Request {
  readonly name: string;
  readonly input: unknown;
}

export type Reply = { readonly memory: number } & (
  | { readonly output: unknown }
  | { readonly failure: Failure }
);

/** What a task asks of the process that runs it, and that process's answer. */
export interface Question {
  readonly id: number;
  readonly question: unknown;
}

export interface Answer {
  readonly id: number;
  readonly answer: unknown;
}

/** The pipe to which a worker writes when it has outgrown its memory. A signal would not work on Windows. */
export const OUT_OF_MEMORY_FD = 4;
