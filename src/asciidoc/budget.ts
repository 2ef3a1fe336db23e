import { LimitError } from '../core/errors.js';
import { joinSentences, type Place, type Wording } from '../core/finding.js';
import { LIMITS, MIB } from '../core/limits.js';

import { StructureLimits } from './structure-limits.js';

/** A manual has passed a limit at a known line. */
export class ExpansionError extends LimitError {
  readonly place: Place;

  readonly wording: Wording;

  constructor({ path, line }: Omit<Place, 'column'>, wording: Wording) {
    super(joinSentences(wording.problem, wording.advice));
    this.wording = wording;
    this.place = { path, line, column: 1 };
  }
}

export const TOO_SLOW: Wording = {
  problem: `The manual takes more than ${LIMITS.renderSeconds} s to read.`,
  advice: 'Split it.',
};

/** Inline marks, each with how it opens and how it closes. */
const MARKS: readonly (readonly [string, RegExp, RegExp])[] = [
  ['*', /\B\*\S/g, /\S\*\B/],
  ['_', /\b_\S/g, /\S_\b/],
  ['`', /\B`\S/g, /\S`\B/],
  ['#', /\B#\S/g, /\S#\B/],
  ['+', /\B\+\S/g, /\S\+\B/],
  ['<<', /<</g, />>/],
  ['((', /\(\(/g, /\)\)/],
  ['[', /\[/g, /\]/],
];

/** What one manual has used of its limits, as includes and attribute references make it grow. */
export class Budget {
  readonly #deadline = Date.now() + LIMITS.renderSeconds * 1000;
  readonly #structure = new StructureLimits();
  #includes = 0;
  #lines = 0;
  #size = 0;

  /** Why an include of these lines cannot be followed. */
  spendOnInclude(lines: readonly { text: string }[], depth: number): Wording | undefined {
    this.#includes += 1;
    this.#lines += lines.length;
    for (const { text } of lines) this.#size += text.length;
    if (depth >= LIMITS.includeDepth)
      return {
        problem: `Includes are nested more than ${LIMITS.includeDepth} deep.`,
        advice: 'Look for a file that includes itself.',
      };
    if (Date.now() > this.#deadline) return TOO_SLOW;
    if (this.#includes > LIMITS.includeCount) return tooMuch(`${LIMITS.includeCount} includes`);
    if (this.#lines > LIMITS.expandedLines) return tooMuch(`${LIMITS.expandedLines} lines`);
    return this.#size > LIMITS.expandedSize ? tooMuch(`${LIMITS.expandedSize / MIB} MiB`) : undefined;
  }

  /** Throws where a line asks for more than the limits allow. */
  spendOnLine(line: Omit<Place, 'column'> & { text: string }, attributes: Record<string, unknown>): void {
    this.#spendOnAttributes(line, attributes);
    const hasSettings = /^[[:].*\{/.test(line.text);
    const text = hasSettings
      ? line.text.replace(/\{([\w-]+)\}/g, (_, name: string) => String(attributes[name.toLowerCase()] ?? ''))
      : line.text;
    const excess = this.#structure.check(text, attributes.tabsize);
    if (excess) throw new ExpansionError(line, excess);
  }

  /** Counts what a line's references will expand to, before Asciidoctor runs out of memory on them. */
  #spendOnAttributes(
    line: Omit<Place, 'column'> & { text: string },
    attributes: Record<string, unknown>,
  ): void {
    if (line.line % 64 === 0) this.#checkClock(line);
    if (!line.text.includes('{')) return;
    let size = 0;
    for (const [, name = ''] of line.text.matchAll(/\{([\w-]+)\}/g)) {
      const value = attributes[name.toLowerCase()];
      if (typeof value === 'string') size += value.length;
    }
    this.#size += size;
    if (size > LIMITS.attributeSize && line.text.startsWith(':'))
      throw new ExpansionError(line, {
        problem: `This attribute expands to more than ${LIMITS.attributeSize / MIB} MiB.`,
        advice: 'Shorten it.',
      });
    if (size > 0 && this.#size > LIMITS.expandedSize)
      throw new ExpansionError(line, tooMuch(`${LIMITS.expandedSize / MIB} MiB`));
  }

  /** From each mark that is never closed, Asciidoctor searches to the end of the text. */
  spendOnMarkup(place: Place, text: string): void {
    this.#checkClock(place);
    for (const [mark, opening, closing] of MARKS) {
      const rest = text.split(closing).at(-1) ?? '';
      const unclosed = rest.match(opening)?.length ?? 0;
      if (unclosed * rest.length > LIMITS.markupSearch)
        throw new ExpansionError(place, {
          problem: `This text opens ${mark} ${unclosed} times and never closes it, which takes too long to read.`,
          advice: 'Split it, or put it in a listing block.',
        });
    }
  }

  #checkClock(place: Omit<Place, 'column'>): void {
    if (Date.now() > this.#deadline) throw new ExpansionError(place, TOO_SLOW);
  }
}

function tooMuch(amount: string): Wording {
  return {
    problem: `The manual expands to more than ${amount}.`,
    advice: 'Look for an include or an attribute that multiplies, or split it.',
  };
}
