import type { Style } from '../../config/editorconfig.js';
import type { Exemptions } from '../../config/editorconfig-comments.js';
import type { DeclaredEncoding } from '../../config/file-settings.js';
import { type Span, spanOf } from '../../core/finding.js';
import type { Attributes } from '../../git/attributes.js';
import type { Decoded } from '../../text/decode.js';
import { type Marker, markerText } from '../../text/markers.js';
import type { MarkerRisk } from '../../text/safe-edits.js';

/** What the manuals and the copies do with one file. */
export interface Usage {
  readonly isIncluded: boolean;
  readonly isStripped: boolean;
  /** The `encoding=` of each include that has one. '' stands for any reading that has none. */
  readonly encodings: ReadonlySet<string>;
  /** The tags that some include asks for. */
  readonly tags: ReadonlySet<string>;
  /** False where some manual could not be read, so that it may ask for more tags. */
  readonly areAllTagsKnown: boolean;
}

/** A file's text under one declaration. Two includes may declare it differently. */
export interface Reading {
  readonly declared: DeclaredEncoding | undefined;
  readonly decoded: Decoded;
}

/** A marker that stripping has to leave. */
export interface UnsafeMarker extends Marker {
  readonly risk: MarkerRisk;
}

/** A text file of the repository, as the rules for one file get it. */
export interface SourceFile {
  readonly path: string;
  readonly bytes: Buffer;
  readonly text: string;
  /** Without their line ends. */
  readonly lines: readonly string[];
  /** Empty where nothing uses the file or declares its encoding. */
  readonly readings: readonly Reading[];
  /** From `.editorconfig` and from `.gitattributes`. */
  readonly style: Style;
  readonly attributes: Attributes;
  /** The lines that editorconfig-checker's comments exempt from `.editorconfig`. */
  readonly exemptions: Exemptions;
  /** Whether a line is in a listing of an AsciiDoc or Markdown document. It is known only under `indent_style`. */
  isInListing(line: number): boolean;
  readonly usage: Usage | undefined;
  /** Whether a stripped copy or a release leaves out the file's markers. */
  readonly getsStripped: boolean;
  /** Both are empty unless a manual includes the file, or it gets stripped. */
  readonly markers: readonly Marker[];
  readonly unsafeMarkers: readonly UnsafeMarker[];
}

/** Tells real markers from text that resembles one: a marker is a comment of its own, or some manual asks for it. */
export function realMarkerTest({ unsafeMarkers, usage }: SourceFile): (marker: Marker) => boolean {
  const inStrings = new Set(unsafeMarkers.filter(({ risk }) => risk === 'in-string').map(({ line }) => line));
  return ({ alone, name, line }) => (alone && !inStrings.has(line)) || usage?.tags.has(name) === true;
}

export function markerSpan(path: string, marker: Marker): Span {
  return spanOf({ path, line: marker.line, column: marker.column }, markerText(marker));
}
