import { once } from '../core/collections.js';
import { LimitError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { type Guesser, guesserAmong } from '../core/nearest.js';
import { bareLines } from '../text/lines.js';
import { findMarkers, type Marker } from '../text/markers.js';
import type { SourceText } from './job.js';
import type { SourceLine } from './source-line.js';

const BLANK_RUN = new RegExp(`(?<![ \\t])[ \\t]{${LIMITS.blankRun}}`);

/** A manual's main file, or one that it includes. It is taken apart once, however many of its regions are quoted. */
export interface IncludableFile {
  /** The file that the author edits. */
  readonly origin: string;
  readonly lines: readonly SourceLine[];
  markers(): readonly Marker[];
  /** For each tag, where its first and its last marker are among `markers`. */
  markerRanges(): ReadonlyMap<string, { readonly first: number; readonly last: number }>;
  tags(): { readonly names: readonly string[]; readonly guess: Guesser };
}

export function parseIncludableFile({ text, origin, originLine }: SourceText): IncludableFile {
  const texts = bareLines(text);
  if (texts.length > LIMITS.expandedLines)
    throw new LimitError(`it has ${texts.length} lines, and the limit is ${LIMITS.expandedLines}`);
  // Asciidoctor looks for the end of the line from each of them.
  const padded = texts.findIndex((line) => line.length > LIMITS.blankRun && BLANK_RUN.test(line));
  if (padded >= 0) throw new LimitError(`line ${padded + 1} has ${LIMITS.blankRun} spaces in a row, or more`);
  const markers = once(() => findMarkers(texts));
  return {
    origin,
    lines: texts.map((line, index) => ({ text: line, path: origin, line: originLine(index + 1) })),
    markers,
    markerRanges: once(() => {
      const ranges = new Map<string, { first: number; last: number }>();
      for (const [index, { name }] of markers().entries())
        ranges.set(name, { first: ranges.get(name)?.first ?? index, last: index });
      return ranges;
    }),
    tags: once(() => {
      const names = [...new Set(markers().flatMap(({ kind, name }) => (kind === 'tag' ? name : [])))];
      return { names, guess: guesserAmong(names) };
    }),
  };
}
