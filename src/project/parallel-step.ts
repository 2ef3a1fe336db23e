import type { Manual } from '../asciidoc/job.js';
import { digest } from '../core/digest.js';

/** Tells the program that it runs as a thread, sooner than node:worker_threads would load. No shell can pass it. */
export const THREAD_ARGUMENT = '\0thread';

/** The analysis of a manual, or its rendering in a format. */
export interface Step {
  readonly manual: Manual;
  readonly format?: string;
  readonly standalone?: boolean;
}

export function nameStep({ manual, format, standalone = false }: Step): string {
  return digest(manual, format, standalone);
}
