import type { AbstractNode, Document } from '@asciidoctor/core';
import type { Place } from '../../core/finding.js';
import type { ApiAttributes } from '../attributes.js';
import type { IncludeAttributes } from '../excerpt.js';
import '../internals/legacy-syntax.js';
import type { RenderJob } from '../job.js';
import type { SourceLine } from '../source-line.js';

/** The include directive that brings some lines, and the file that it names. */
export interface Inclusion {
  readonly directive: SourceLine;
  readonly path: string;
  readonly attributes: IncludeAttributes;
}

/** What a dialect may ask the loader while a manual is parsed and converted. */
export interface ParseContext {
  /** The lines that the parser has read so far, with includes and conditionals resolved. */
  lines(): readonly SourceLine[];
  placeOf(node: AbstractNode): Place;
  /** The preprocessor directive that is being carried out. */
  directive(): SourceLine | undefined;
}

/** A variant of AsciiDoc, for one reading of one manual. */
export interface Dialect {
  /** Defaults, which the format, the configuration and the manual may all override. */
  readonly attributes: ApiAttributes;
  /** Rewrites a file's lines into Asciidoctor's syntax. Each new line has the origin of the line that it stands for. */
  translate(lines: readonly SourceLine[], inclusion?: Inclusion): readonly SourceLine[];
  /** Called before the document is parsed. */
  attach(document: Document, context: ParseContext): void;
  /** Called once the document is parsed. */
  finish(): void;
}

const ASCIIDOCTOR: Dialect = {
  attributes: {},
  translate: (lines) => lines,
  attach: () => undefined,
  finish: () => undefined,
};

export async function openDialect(job: RenderJob, backend: string): Promise<Dialect> {
  if (job.manual.dialect !== 'asciidoc-py') return ASCIIDOCTOR;
  return (await import('./asciidoc-py/dialect.js')).openAsciiDocPy(job, backend);
}
