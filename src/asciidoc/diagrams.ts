import type { AbstractNode, Document } from '@asciidoctor/core';
import type { SourceLine } from './source-line.js';

/** What diagrams and formulas need to know of a manual while it is parsed. */
export interface ParseState {
  readonly document: Document;
  /** The lines that have been read so far, with includes and conditionals resolved. */
  readonly lines: readonly SourceLine[];
  /** Where a node starts in `lines`, counting from 1. */
  positionOf(node: AbstractNode): number;
}
