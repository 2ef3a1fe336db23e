import { GalleyError } from '../core/errors.js';
import { decode } from '../text/decode.js';
import { bareLines } from '../text/lines.js';

/** A run that gave no transcript. The message starts with the place. */
export class RunFailure extends GalleyError {
  override name = 'RunFailure';
}

/** A program that could not be started, which says nothing about the example. */
export class StartFailure extends RunFailure {
  override name = 'StartFailure';
  readonly problem: string;

  constructor(place: string, problem: string) {
    super(`${place}: ${problem}`);
    this.problem = problem;
  }
}

const QUOTED_LINES = 12;
const QUOTED_COLUMNS = 200;

/** The end of what a program printed, indented, to follow a message. */
export function quoteEndOfOutput(output: Buffer): string {
  return bareLines(decode(output).text)
    .filter((line) => line.trim() !== '')
    .slice(-QUOTED_LINES)
    .map((line) => `\n    ${line.slice(0, QUOTED_COLUMNS).trimEnd()}`)
    .join('');
}
