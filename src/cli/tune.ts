import { setFlagsFromString } from 'node:v8';

/** By then a run is a long one, and the optimiser earns its keep. */
const SPRINT_MS = 2500;

/** Tunes V8 for a command that ends within a second or two, where its optimising compiler costs more than it saves. */
export function disableOptimizerAtStartup(): void {
  setFlagsFromString('--no-turbofan');
  setTimeout(() => setFlagsFromString('--turbofan'), SPRINT_MS).unref();
}
