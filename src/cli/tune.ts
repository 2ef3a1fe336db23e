import { setFlagsFromString } from 'node:v8';

/** By then a run is a long one, and the optimiser earns its keep. */
const SPRINT_MS = 2500;

/**
 * Tunes V8 for a command that ends within a second or two. Its optimising compiler would spend more time than
 * it saves, and its young heap starts too small for a parser that makes a promise at every step.
 */
export function tuneForSprint(): void {
  setFlagsFromString('--semi-space-growth-factor=16');
  setFlagsFromString('--no-turbofan');
  setTimeout(() => setFlagsFromString('--turbofan'), SPRINT_MS).unref();
}
