import { Cursor, type Document, PreprocessorReader } from '@asciidoctor/core';
import type { Budget } from '../budget.js';
import type { SourceLine } from '../source-line.js';

/** Members of Asciidoctor's reader that its types leave out. The version is pinned, and tests hold them. */
interface Internals {
  /** What is unread of the present file, last line first. The public `lines` copies it all. */
  readonly _lines: readonly string[];
  /** How many of those lines have been through the preprocessor. */
  readonly _lookAhead: number;
  readonly _unescapeNextLine: boolean;
}

/**
 * Asciidoctor's own line numbers drift after tags, ranges and conditionals. This reader numbers the lines that
 * it delivers from 1, straight through all includes, and keeps the origin of each. The readers of blocks and
 * tables count on from the same numbers, so any cursor's `lineno` is a position in `delivered`.
 */
export class SourceMapReader extends PreprocessorReader {
  /** The manual with its includes and conditionals resolved. */
  readonly expandedLines: SourceLine[] = [];
  /** The preprocessor directive that is being carried out. */
  directive: SourceLine | undefined;
  /** Whether a conditional asks which format is being built. */
  asksForBackend = false;
  readonly #budget: Budget;
  /** The origins of the lines of each open file, outermost first. */
  readonly #files: (readonly SourceLine[])[];
  readonly #pinned = new WeakMap<object, SourceLine>();
  #position = 1;
  #settled = 0;
  #isPeeking = false;

  constructor(document: Document, lines: readonly SourceLine[], file: string, budget: Budget) {
    const texts = lines.map(({ text }) => text);
    super(document, texts, new Cursor(file, document.baseDir), { normalize: true });
    // Front matter and trailing blank lines are gone by now.
    this.#files = [lines.slice(this.lineno - 1, this.lineno - 1 + this.#unread)];
    this.#budget = budget;
    this.lineno = 1;
  }

  get #unread(): number {
    return (this as unknown as Internals)._lines.length;
  }

  /** Says where the lines come from that the next `pushInclude` brings. */
  expect(origins: readonly SourceLine[]): void {
    this.#files[this.includeDepth + 1] = origins;
  }

  /** The line that a cursor of this reader, or of one made from it, points at. */
  lineAt(cursor: { readonly lineno: number }): SourceLine | undefined {
    const position = Math.max(1, Math.min(cursor.lineno, this.expandedLines.length));
    return this.#pinned.get(cursor) ?? this.expandedLines[position - 1];
  }

  /** A directive takes no position, so a cursor that is made on one is tied to it. */
  override get cursor(): Cursor {
    const cursor = super.cursor;
    if (this.directive) this.#pinned.set(cursor, this.directive);
    return cursor;
  }

  /** The parser peeks at each line many times. Most peeks are answered here, without three layers of promises. */
  override peekLine(direct?: boolean): Promise<string | undefined> {
    if (this.#isPeeking) return super.peekLine(direct);
    const { _lines, _lookAhead, _unescapeNextLine } = this as unknown as Internals;
    const next = _lines.at(-1);
    this.#position = this.lineno;
    if (next === undefined || _unescapeNextLine) return this.#peekFurther(direct);
    if (direct || _lookAhead > 0) return Promise.resolve(next);
    if (mayBeDirective(next)) return this.#peekFurther(direct);
    const unread = _lines.length;
    const kept = this.processLine(next);
    this.lineno = this.#position;
    return _lines.length === unread ? kept : this.#peekFurther(direct);
  }

  /** Passes over directives, and in and out of files. None of that may move the position. */
  async #peekFurther(direct?: boolean): Promise<string | undefined> {
    this.#isPeeking = true;
    const line: string | undefined = await super.peekLine(direct);
    this.lineno = this.#position;
    this.#isPeeking = false;
    return line;
  }

  override processLine(text: string): Promise<string | undefined> {
    this.lineno = this.#position;
    // The parser puts lines back, even into another file's stack. They keep the origin that they had.
    if (this.#position <= this.#settled) return super.processLine(text);
    const origins = this.#files[this.includeDepth] ?? [];
    const origin = origins[Math.max(0, origins.length - this.#unread)];
    if (!origin) return super.processLine(text);

    const line = origin.text === text ? origin : { text, path: origin.path, line: origin.line };
    this.expandedLines[this.#position - 1] = line;
    if (mayBeDirective(text)) return this.#processDirective(line);
    // Any other line is dealt with before this call returns: a false conditional drops it, or it stays.
    const unread = this.#unread;
    const kept = super.processLine(text);
    this.#settle(line, this.#unread === unread ? text : undefined);
    return kept;
  }

  async #processDirective(line: SourceLine): Promise<string | undefined> {
    this.directive = line;
    // Under `warn`, an include with an undefined attribute is dropped before any include processor sees its target.
    const { attributes } = this._document;
    const showsTarget = attributes['attribute-missing'] === 'warn' && line.text.startsWith('include::');
    if (showsTarget) attributes['attribute-missing'] = 'skip';
    const kept = await super.processLine(line.text);
    if (showsTarget) attributes['attribute-missing'] = 'warn';
    this.directive = undefined;
    this.#settle(line, kept);
    return kept;
  }

  #settle(line: SourceLine, kept: string | undefined): void {
    if (kept === undefined) {
      if (/^if(?:n?def|eval)::.*(?:backend|filetype|ebook-format)/.test(line.text))
        this.asksForBackend = true;
      return;
    }
    this.#settled = this.#position;
    if (this.processLines) this.#budget.spendOnLine(line, this._document.attributes);
  }
}

function mayBeDirective(text: string): boolean {
  return text.endsWith(']') && text.includes('::');
}
