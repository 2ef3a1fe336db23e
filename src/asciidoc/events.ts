import type { Place, Wording } from '../core/finding.js';
import type { BuildFacts } from './build-facts.js';
import type { Excerpt, IncludeAttributes } from './excerpt.js';
import type { Absence } from './files.js';
import type { IncludableFile } from './includable-file.js';
import type { ConversionRecorder } from './inspect/conversion-recorder.js';
import type { ManualLine } from './inspect/lines.js';
import type { Anchor, Xref } from './inspect/xrefs.js';
import type { SourceLine } from './source-line.js';

// What the loader tells the rules about a manual. These are facts: the rules decide what is a fault, and word it.

export type IncludeResult =
  | { readonly kind: 'included'; readonly file: IncludableFile; readonly excerpt: Excerpt }
  | { readonly kind: 'absent'; readonly absence: Absence | undefined }
  | { readonly kind: 'remote' }
  /** Past the depth that the manual itself allows. */
  | { readonly kind: 'too-deep'; readonly depth: number }
  | { readonly kind: 'too-large'; readonly reason: string }
  /** Past one of Galley's limits for a whole manual. */
  | { readonly kind: 'over-limit'; readonly wording: Wording; readonly isTransient: boolean };

export interface IncludeEvent {
  readonly directive: SourceLine;
  readonly target: string;
  readonly attributes: IncludeAttributes;
  readonly result: IncludeResult;
}

/** An include directive that brought no lines, or not all that it asked for. */
export interface SkippedInclude {
  readonly directive: SourceLine;
  /** Its position among the expanded lines. */
  readonly position: number;
  readonly target: string;
  /** `unknown`: Galley cannot see the file, though the project's own build may. `broken`: it is a fault. */
  readonly kind: 'unknown' | 'broken';
  readonly cause?: Absence['cause'];
}

/** An image, a video or an audio file that leads to no file. */
export interface AbsentMedia {
  readonly noun: string;
  readonly place: Place;
  readonly target: string;
  readonly absence: Absence | undefined;
}

/** A use of `{docdate}` or the like, for which there is no date. */
export interface UnknownDate {
  readonly attribute: string;
  readonly line: SourceLine;
}

export interface ConvertedManual {
  /** The main file, and whether its output is committed. */
  readonly source: string;
  readonly isCommitted: boolean;
  /** Whether this is the reading that `check` makes, and not one for some output. */
  readonly isAnalysis: boolean;
  /** The manual with its includes and conditionals resolved. */
  readonly lines: readonly ManualLine[];
  readonly output: string;
  /** Every id in the output, with repeats. */
  readonly ids: readonly string[];
  readonly anchors: readonly Anchor[];
  /** References to other documents, and those that lead nowhere in this one. */
  readonly xrefs: readonly Xref[];

  readonly skippedIncludes: readonly SkippedInclude[];
  /** Whether it includes AsciiDoc that Galley could not see, which may define ids and attributes. */
  readonly hasUnknownText: boolean;
  readonly build: BuildFacts | undefined;
  readonly unknownDates: readonly UnknownDate[];
  readonly recorder: ConversionRecorder;
}
