import type { Played } from '../build/play-transcripts.js';
import { printable } from '../core/printable.js';
import { count } from '../core/words.js';
import { print, printLines, wantsColour } from '../report/terminal/output.js';
import { diffLines } from '../transcripts/diff.js';

/** Red, green and cyan, by the first character of a line of a diff. */
const COLOURS: Readonly<Record<string, number>> = { '-': 31, '+': 32, '@': 36 };

export function printDiff({ transcript, recorded, printed }: Played): void {
  const isColoured = wantsColour(process.stdout);
  printLines([`--- ${transcript.recording}`, `+++ the output of ${transcript.input}`]);
  const lines = diffLines(recorded, printed).map((line) => {
    const colour = isColoured && COLOURS[line.charAt(0)];
    return colour ? `\x1b[${colour}m${printable(line)}\x1b[0m\n` : `${printable(line)}\n`;
  });
  print(`${lines.join('')}\n`);
}

/** "5 transcripts: 4 same, 1 different." */
export function printTally(tally: Readonly<Record<string, number>>): void {
  const parts = Object.entries(tally).filter(([, amount]) => amount > 0);
  const total = parts.reduce((sum, [, amount]) => sum + amount, 0);
  printLines([
    `${count(total, 'transcript')}: ${parts.map(([label, amount]) => `${amount} ${label}`).join(', ')}.`,
  ]);
}
