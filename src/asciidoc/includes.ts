import { type Document, IncludeProcessor, type PreprocessorReader } from '@asciidoctor/core';
import { getOrCreate } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { createFinding } from '../core/finding.js';
import { folderOf } from '../core/paths.js';
import { encodingNamed } from '../text/encodings.js';
import type { Absence } from './absent.js';
import type { Budget } from './budget.js';
import { supplyDates } from './dates.js';
import { excerptOf, type IncludeAttributes } from './excerpt.js';
import { type IncludableFile, parseIncludableFile } from './includable-file.js';
import { type Directive, insertLines } from './insert.js';
import { type SourceLine, type SourceMapReader, startOf } from './internals/source-map-reader.js';
import type { RenderJob } from './job.js';
import { leftStanding, miss } from './skipped-includes.js';
import { resolveTarget } from './targets.js';

/** An include directive that was followed. */
export interface Include {
  readonly directive: SourceLine;
  /** Its position among the delivered lines. */
  readonly position: number;
  /** The file that it names, and the one that the author edits. They differ for a mirror. */
  readonly target: string;
  readonly origin: string;
  readonly encoding?: string;
  readonly lines?: string;
  readonly tags: readonly string[];
}

/** Serves every include from the job's files. */
export class Includer extends IncludeProcessor {
  readonly followed: Include[] = [];
  /** Lines that a table cell included. They pass through a reader of the cell's own, and have no position. */
  readonly tableCellLines: SourceLine[] = [];
  readonly #job: RenderJob;
  readonly #budget: Budget;
  readonly #mainReader: () => SourceMapReader;
  readonly #files = new Map<string, Promise<IncludableFile | undefined>>();
  #isHalted = false;

  constructor(job: RenderJob, budget: Budget, mainReader: () => SourceMapReader) {
    super();
    this.#job = job;
    this.#budget = budget;
    this.#mainReader = mainReader;
  }

  override handles(): boolean {
    return true;
  }

  override async process(
    document: Document,
    reader: PreprocessorReader,
    target: string,
    attributes: IncludeAttributes,
  ): Promise<void> {
    if (this.#isHalted) return;
    const line = this.#directiveOf(reader);
    const directive = { document, reader, line, target, attributes };
    if (!leftStanding(this.#job, directive)) await this.#follow(directive);
  }

  #directiveOf(reader: PreprocessorReader): SourceLine {
    const main = this.#mainReader();
    if (reader === main && main.directive) return main.directive;
    const [text = ''] = reader.sourceLines;
    const start = Math.max(0, reader.lineno - 3);
    const inCell = main.expandedLines.find((line, index) => index >= start && line.text.includes(text));
    return { ...(inCell ?? main.lineAt(reader) ?? { path: this.#job.manual.source, line: 1 }), text };
  }

  async #follow(directive: Directive): Promise<void> {
    const { reader, line, target } = directive;
    const path = resolveTarget(folderOf(resolveTarget('', String(reader.file)) ?? ''), target);
    const found = path === undefined ? undefined : await this.#job.files.find(path);
    if (found?.kind !== 'file' || path === undefined) return miss(this.#job, directive, found as Absence);

    const encoding = encodingOf(this.#job, directive);
    const file = await getOrCreate(this.#files, `${encoding} ${path}`, () =>
      this.#job.files.text(path, encoding).then((source) => source && parseIncludableFile(source)),
    ).catch((error: unknown) => {
      if (!(error instanceof LimitError)) throw error;
      const message = `${target} is too large to include: ${error.message}.`;
      this.#job.reportHole(createFinding('limit-exceeded', startOf(line), message, { subject: target }));
    });
    if (file) await this.#quote(directive, path, file, encoding);
  }

  async #quote(directive: Directive, path: string, file: IncludableFile, encoding?: string): Promise<void> {
    const { document, reader, line, attributes } = directive;
    const { origin } = file;
    const { lines, tags, faults } = excerptOf(file, attributes);
    for (const { rule, subject, message } of faults) {
      const fault = createFinding(rule, startOf(line), message, { subject: `${origin}#${subject}` });
      if (rule === 'include-tag-missing' || lines.length === 0) this.#job.reportHole(fault);
      else this.#job.report(fault);
    }
    const main = this.#mainReader();
    const position = Math.min(reader.lineno - 1, main.expandedLines.length);
    this.followed.push({
      directive: line,
      position,
      target: path,
      origin,
      encoding,
      lines: attributes.lines,
      tags,
    });

    const excess = this.#budget.spendOnInclude(lines, reader.includeDepth);
    if (excess) {
      this.#isHalted = true;
      return this.#job.reportHole(createFinding('limit-exceeded', startOf(line), excess));
    }
    if (lines.length === 0) return;
    await supplyDates(this.#job, document, lines);
    if (reader !== main) for (const line of lines) this.tableCellLines.push(line);
    insertLines(this.#job.manual, directive, path, lines);
  }
}

function encodingOf(job: RenderJob, { line, attributes }: Directive): string | undefined {
  if (attributes.encoding === undefined) return undefined;
  const encoding = encodingNamed(attributes.encoding);
  const message = `The encoding "${attributes.encoding}" is unknown. Use a name such as utf-8 or iso-8859-1.`;
  if (!encoding) job.report(createFinding('encoding-mismatch', startOf(line), message));
  return encoding;
}
