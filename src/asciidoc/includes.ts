import { type Document, IncludeProcessor, type PreprocessorReader } from '@asciidoctor/core';
import { getOrCreate } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { mayBeAsciiDoc } from '../core/paths.js';
import { encodingNamed } from '../text/encodings.js';
import { type Budget, TOO_SLOW } from './budget.js';
import type { DateSupplier } from './dates.js';
import type { Dialect } from './dialects/index.js';
import type { IncludeResult, SkippedInclude } from './events.js';
import { type IncludeAttributes, selectExcerpt } from './excerpt.js';
import type { Absence } from './files.js';
import { type IncludableFile, parseIncludableFile } from './includable-file.js';
import { type Directive, insertLines } from './insert.js';
import type { SourceMapReader } from './internals/source-map-reader.js';
import type { RenderJob } from './job.js';
import { type SourceLine, UNRESOLVED } from './source-line.js';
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

/** A request for a file's lines, from an include directive or from a macro that works like one. */
interface Request extends Pick<Directive, 'document' | 'line' | 'target' | 'attributes'> {
  readonly position: number;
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
  readonly skipped: SkippedInclude[] = [];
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
    const position = Math.min(reader.lineno - 1, this.#context.mainReader().expandedLines.length);
    const directive = {
      document,
      reader,
      line: this.#findDirectiveLine(reader),
      target,
      attributes,
      position,
    };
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

  /** The lines of each of the targets that exists. Where none does, the first one is reported. */
  async quoteEach<T extends { readonly target: string }>(
    request: Omit<Request, 'target'>,
    candidates: readonly T[],
  ): Promise<(T & { lines: readonly SourceLine[] })[]> {
    const { job } = this.#context;
    const quotes: (T & { lines: readonly SourceLine[] })[] = [];
    const absences: (Absence | undefined)[] = [];
    for (const candidate of this.#isHalted ? [] : candidates) {
      const { target } = candidate;
      const resolution = await job.resolve({ kind: 'include', target, from: job.manual.source });
      if (resolution.kind === 'absent') absences.push(resolution.absence);
      if (resolution.kind === 'file')
        quotes.push({ ...candidate, lines: await this.#select({ ...request, target }, resolution.path, 0) });
    }
    if (quotes.length === 0 && absences.length > 0) {
      const index = Math.max(
        0,
        absences.findIndex((absence) => absence?.kind !== 'missing'),
      );
      this.#tell(
        { ...request, target: candidates[index]?.target ?? '' },
        { kind: 'absent', absence: absences[index] },
      );
    }
    return quotes;
  }

  #tell({ line, target, attributes, position }: Request, result: IncludeResult): void {
    const kind = classifySkip(line, result);
    const cause = result.kind === 'absent' ? result.absence?.cause : undefined;
    if (kind) this.skipped.push({ directive: line, position, target, kind, cause });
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

  #linkToRemote(directive: Directive & Request): void {
    const { reader, target } = directive;
    reader.unshiftLine(`link:${target.includes(' ') ? `pass:c[${target}]` : target}[role=include]`);
    this.#tell(directive, { kind: 'remote' });
  }

  #leaveUnresolved(directive: Directive & Request, absence: Absence | undefined): void {
    const { reader, line, target, attributes } = directive;
    if (
      'optional-option' in attributes &&
      absence &&
      absence.kind !== 'outside' &&
      absence.kind !== 'submodule'
    )
      return;
    this.#tell(directive, { kind: 'absent', absence });
    // A sentence in the place of unknown AsciiDoc would end the header, or start a table's row.
    if (isUnknownText(this.skipped.at(-1))) return;
    const shown = `include::${target}${line.text.slice(line.text.indexOf('['))}`;
    reader.unshiftLine(`${UNRESOLVED} ${reader.path} - ${shown}`);
  }

  async #include(directive: Directive & Request, path: string): Promise<void> {
    const { job, dialect, mainReader } = this.#context;
    const { reader, line, attributes } = directive;
    const lines = await this.#select(directive, path, reader.includeDepth);
    if (lines.length === 0) return;
    const translated = dialect.translate(lines, { directive: line, path, attributes });
    if (reader !== mainReader()) for (const included of translated) this.tableCellLines.push(included);
    insertLines(job.manual, directive, path, translated);
  }

  /** Reads the part of a file that is asked for, and records that it was. */
  async #select(request: Request, path: string, depth: number): Promise<readonly SourceLine[]> {
    const { budget, dates } = this.#context;
    const { document, line, attributes, position } = request;
    const encoding = attributes.encoding === undefined ? undefined : encodingNamed(attributes.encoding);
    const file = await this.#read(request, path, encoding);
    if (!file) return [];

    const excerpt = selectExcerpt(file, attributes);
    const { lines, tags } = excerpt;
    this.#tell(request, { kind: 'included', file, excerpt });
    this.followed.push({
      directive: line,
      position,
      target: path,
      origin: file.origin,
      encoding,
      lines: attributes.lines,
      tags,
    });

    const excess = budget.spendOnInclude(lines, depth);
    if (excess) {
      this.#isHalted = true;
      this.#tell(request, { kind: 'over-limit', wording: excess, isTransient: excess === TOO_SLOW });
      return [];
    }
    await dates.supply(document, lines);
    return lines;
  }

  async #read(directive: Request, path: string, encoding?: string): Promise<IncludableFile | undefined> {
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

/** Whether a skipped include may hold AsciiDoc that the project's own build would read. */
export function isUnknownText(skipped: SkippedInclude | undefined): boolean {
  return skipped?.kind === 'unknown' && (mayBeAsciiDoc(skipped.target) || !/\.\w+$/.test(skipped.target));
}

function classifySkip({ text }: SourceLine, result: IncludeResult): SkippedInclude['kind'] | undefined {
  if (result.kind === 'included') {
    const { missingTags, lines } = result.excerpt;
    return missingTags.length > 0 || (lines.length === 0 && text.includes('lines=')) ? 'broken' : undefined;
  }
  if (result.kind !== 'absent') return result.kind === 'remote' ? 'unknown' : 'broken';
  const kind = result.absence?.kind;
  // One generated file is named in the advice of each finding that it may explain. A folder of them cannot be.
  const isInGeneratedFolder = kind === 'generated' && text.includes('::{');
  return kind === 'unknown' || kind === 'submodule' || isInGeneratedFolder ? 'unknown' : 'broken';
}
