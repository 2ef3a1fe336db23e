import type { PrintDocument } from '../document/model.js';
import type { TexImages } from './images.js';

/** What the whole file shares. It changes as the file is written, in reading order. */
export interface TexState {
  readonly document: PrintDocument;
  readonly images: TexImages;
  readonly labels: ReadonlyMap<string, string>;
  /** The ids whose label has been written. */
  readonly placed: Set<string>;
  /** The number of each footnote that has been written. */
  readonly footnotes: Map<string, number>;
  /** LaTeX's counters, as they stand at the end of what has been written. */
  readonly counters: Map<string, number>;
  /** The roles whose macro the preamble must define. */
  readonly roles: Set<string>;
}

/** Where in the manual something is written. */
export interface TexContext {
  readonly state: TexState;
  /** How many lists and boxes lie around it, and how many of those are `itemize` and `enumerate`. */
  readonly depth: number;
  readonly itemizeDepth: number;
  readonly enumerateDepth: number;
  /** The share of the line that its table cell has. Undefined outside tables. */
  readonly cellWidth?: number;
  /** Where LaTeX would lose a footnote, only its mark is written, and its text is added to this list. */
  readonly lateFootnotes?: string[];
  /** Whether spaces must be kept: `typed` where the `code` environment sees to that, and `escaped` elsewhere. */
  readonly codeSpaces?: 'typed' | 'escaped';
}

/** Writes something within which footnotes do not work, and puts their texts after it. */
export function withLateFootnotes(context: TexContext, write: (inner: TexContext) => string): string {
  if (context.lateFootnotes) return write(context);
  const lateFootnotes: string[] = [];
  const tex = write({ ...context, lateFootnotes });
  return [tex, ...lateFootnotes].join('\n');
}

/** `\label` for an id, the first time that it is met. */
export function labelFor(id: string | undefined, { labels, placed }: TexState): string {
  if (id === undefined || placed.has(id) || !labels.has(id)) return '';
  placed.add(id);
  return `\\label{${labels.get(id)}}`;
}

/** A label that links lead to exactly, where LaTeX has no counter for the thing. */
export function anchorFor(id: string | undefined, state: TexState): string {
  const label = labelFor(id, state);
  return label && `\\phantomsection${label}`;
}

export function environment(name: string, body: string, argument = ''): string {
  return `\\begin{${name}}${argument}\n${body}\n\\end{${name}}`;
}
