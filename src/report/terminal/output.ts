import { printable } from '../../core/printable.js';
import { type ReportedFinding, reportOf } from '../report.js';
import { renderText } from '../text.js';
import { progress } from './progress.js';

/** Colour is for terminals. `NO_COLOR` turns it off, and `FORCE_COLOR` turns it on in a pipe. */
export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return !['0', 'false'].includes(FORCE_COLOR);
  return stream.isTTY === true && TERM !== 'dumb';
}

/** Writes a result, as it stands, to stdout. */
export function print(text: string): void {
  progress();
  process.stdout.write(text);
}

/** Writes lines of a result to stdout. They may hold a repository's text. */
export function printLines(lines: readonly string[]): void {
  print(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Tells the user something that is not a result, on stderr. */
export function tell(line: string): void {
  progress();
  process.stderr.write(`${printable(line)}\n`);
}

/** Prints the findings and their count, or nothing where there are none. */
export function printFindings(findings: readonly ReportedFinding[]): void {
  if (findings.length > 0) print(renderText(reportOf(findings), { colour: wantsColour(process.stdout) }));
}
