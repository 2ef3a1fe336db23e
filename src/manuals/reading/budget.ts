import { LimitError } from '../../text/errors.js';
import type { Place } from '../../text/finding.js';
import { LIMITS, MIB } from '../../text/limits.js';

/** A manual has passed a limit at a known line. */
export class ExpansionError extends LimitError {
  readonly place: Place;

  constructor({ path, line }: Omit<Place, 'column'>, message: string) {
    super(message);
    this.place = { path, line, column: 1 };
  }
}

/** What one manual has used of its limits, as includes and attribute references make it grow. */
export class Budget {
  readonly #deadline = Date.now() + LIMITS.renderSeconds * 1000;
  #includes = 0;
  #lines = 0;
  #size = 0;

  /** Why an include of these lines cannot be followed. */
  spendOnInclude(lines: readonly string[], depth: number): string | undefined {
    this.#includes += 1;
    this.#lines += lines.length;
    for (const line of lines) this.#size += line.length;
    if (depth >= LIMITS.includeDepth)
      return `Includes are nested more than ${LIMITS.includeDepth} deep. Look for a file that includes itself.`;
    if (this.#includes > LIMITS.includeCount) return tooMuch(`${LIMITS.includeCount} includes`);
    if (this.#lines > LIMITS.expandedLines) return tooMuch(`${LIMITS.expandedLines} lines`);
    return this.#size > LIMITS.expandedSize ? tooMuch(`${LIMITS.expandedSize / MIB} MiB`) : undefined;
  }

  /** Counts what a line's references will expand to, before Asciidoctor runs out of memory on them. */
  spendOnAttributes(
    line: Omit<Place, 'column'> & { text: string },
    attributes: Record<string, unknown>,
  ): void {
    if (line.line % 64 === 0 && Date.now() > this.#deadline)
      throw new ExpansionError(
        line,
        `The manual takes more than ${LIMITS.renderSeconds} s to read. Split it.`,
      );
    if (!line.text.includes('{')) return;
    let size = 0;
    for (const [, name = ''] of line.text.matchAll(/\{([\w-]+)\}/g)) {
      const value = attributes[name.toLowerCase()];
      if (typeof value === 'string') size += value.length;
    }
    this.#size += size;
    if (size > LIMITS.attributeSize && line.text.startsWith(':'))
      throw new ExpansionError(
        line,
        `This attribute expands to more than ${LIMITS.attributeSize / MIB} MiB. Shorten it.`,
      );
    if (size > 0 && this.#size > LIMITS.expandedSize)
      throw new ExpansionError(line, tooMuch(`${LIMITS.expandedSize / MIB} MiB`));
  }
}

function tooMuch(amount: string): string {
  return `The manual expands to more than ${amount}. Look for an include or an attribute that multiplies, or split it.`;
}
