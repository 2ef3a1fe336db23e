import { type Document, IncludeProcessor, type PreprocessorReader } from '@asciidoctor/core';
import { getOrCreate } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { encodingNamed } from '../text/encodings.js';
import type { Budget } from './budget.js';
import type { DateSupplier } from './dates.js';
import type { Dialect } from './dialects/index.js';
import type { IncludeResult } from './events.js';
import { type IncludeAttributes, selectExcerpt } from './excerpt.js';
import type { Absence } from './files.js';
import { type IncludableFile, parseIncludableFile } from './includable-file.js';
import { type Directive, insertLines } from './insert.js';
import type { SourceMapReader } from './internals/source-map-reader.js';
import type { RenderJob } from './job.js';
import type { SourceLine } from './source-line.js';
import { isAddress, resolveTarget } from './targets.js';

/** An include directive that was followed. */
export interface Include {
  readonly directive: SourceLine;
  /** Its position among the expanded lines. */
  readonly position: number;
  /** The file that it names, and the one that the author edits. They differ for a mirror. */
  readonly target: string;
  readonly origin: string;
  readonly encoding?: string;
  readonly lines?: string;
  readonly tags: readonly string[];
}

interface IncluderContext {
  readonly job: RenderJob;
  readonly budget: Budget;
  readonly dates: DateSupplier;
  readonly dialect: Dialect;
  mainReader(): SourceMapReader;
}

/** Serves every include from the job's files. One that brings no lines leaves what Ruby Asciidoctor would leave. */
export class Includer extends IncludeProcessor {
  readonly followed: Include[] = [];
  /** Lines that a table cell included. They pass through a reader of the cell's own, and have no position. */
  readonly tableCellLines: SourceLine[] = [];
  readonly #context: IncluderContext;
  readonly #files = new Map<string, Promise<IncludableFile | undefined>>();
  #isHalted = false;

  constructor(context: IncluderContext) {
    super();
    this.#context = context;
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
    const directive = { document, reader, line: this.#findDirectiveLine(reader), target, attributes };
    if (isAddress(target)) return this.#linkToRemote(directive);
    const depth: unknown = reader.exceedsMaxDepth();
    if (typeof depth === 'number' && reader.includeDepth < LIMITS.includeDepth) {
      reader.unshiftLine(directive.line.text);
      return this.#tell(directive, { kind: 'too-deep', depth });
    }

    const from = resolveTarget('', String(reader.file)) ?? '';
    const resolution = await this.#context.job.resolve({ kind: 'include', target, from });
    if (resolution.kind === 'remote') return this.#linkToRemote(directive);
    if (resolution.kind === 'absent') return this.#leaveUnresolved(directive, resolution.absence);
    await this.#include(directive, resolution.path);
  }

  #tell({ line, target, attributes }: Directive, result: IncludeResult): void {
    this.#context.job.onInclude({ directive: line, target, attributes, result });
  }

  #findDirectiveLine(reader: PreprocessorReader): SourceLine {
    const main = this.#context.mainReader();
    if (reader === main && main.directive) return main.directive;
    const [text = ''] = reader.sourceLines;
    const start = Math.max(0, reader.lineno - 3);
    const inCell = main.expandedLines.find((line, index) => index >= start && line.text.includes(text));
    return { ...(inCell ?? main.lineAt(reader) ?? { path: this.#context.job.manual.source, line: 1 }), text };
  }

  #linkToRemote(directive: Directive): void {
    const { reader, target } = directive;
    reader.unshiftLine(`link:${target.includes(' ') ? `pass:c[${target}]` : target}[role=include]`);
    this.#tell(directive, { kind: 'remote' });
  }

  #leaveUnresolved(directive: Directive, absence: Absence | undefined): void {
    const { reader, line, target, attributes } = directive;
    const isJustAbsent = absence?.kind === 'missing' || absence?.kind === 'generated';
    if ('optional-option' in attributes && isJustAbsent) return;
    this.#tell(directive, { kind: 'absent', absence });
    const shown = `include::${target}${line.text.slice(line.text.indexOf('['))}`;
    reader.unshiftLine(`Unresolved directive in ${reader.path} - ${shown}`);
  }

  async #include(directive: Directive, path: string): Promise<void> {
    const { job, budget, dates, dialect, mainReader } = this.#context;
    const { document, reader, line, attributes } = directive;
    const encoding = attributes.encoding === undefined ? undefined : encodingNamed(attributes.encoding);
    const file = await this.#read(directive, path, encoding);
    if (!file) return;

    const excerpt = selectExcerpt(file, attributes);
    const { lines, tags } = excerpt;
    this.#tell(directive, { kind: 'included', file, excerpt });
    this.followed.push({
      directive: line,
      position: Math.min(reader.lineno - 1, mainReader().expandedLines.length),
      target: path,
      origin: file.origin,
      encoding,
      lines: attributes.lines,
      tags,
    });

    const excess = budget.spendOnInclude(lines, reader.includeDepth);
    if (excess) {
      this.#isHalted = true;
      return this.#tell(directive, { kind: 'over-limit', wording: excess });
    }
    if (lines.length === 0) return;
    await dates.supply(document, lines);
    const translated = dialect.translate(lines, { directive: line, path, attributes });
    if (reader !== mainReader()) for (const included of translated) this.tableCellLines.push(included);
    insertLines(job.manual, directive, path, translated);
  }

  async #read(directive: Directive, path: string, encoding?: string): Promise<IncludableFile | undefined> {
    try {
      return await getOrCreate(this.#files, `${encoding} ${path}`, async () => {
        const source = await this.#context.job.files.text(path, encoding);
        return source && parseIncludableFile(source);
      });
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.#tell(directive, { kind: 'too-large', reason: error.message });
      return undefined;
    }
  }
}
