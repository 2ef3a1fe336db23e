import { type Span, spanOf } from '../core/finding.js';

/** A line of a manual, at its place in the file that the author edits. */
export interface SourceLine {
  readonly text: string;
  readonly path: string;
  readonly line: number;
}

export function wholeLine({ path, line, text }: SourceLine): Span {
  return spanOf({ path, line, column: 1 }, text);
}

/** How the line starts that Asciidoctor leaves in the place of an include that it cannot read. */
export const UNRESOLVED = 'Unresolved directive in';
