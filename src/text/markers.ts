import { getOrCreate } from '../core/collections.js';
import { columnAt, type Position } from './lines.js';

/** A `tag::NAME[]` or `end::NAME[]`. */
export interface Marker extends Position {
  readonly kind: 'tag' | 'end';
  readonly name: string;
  /** Whether its line is a whole comment that holds nothing else. */
  readonly alone: boolean;
}

/** What Asciidoctor takes for a marker: one at a word boundary, before a space or the end of the line.
 * The name is bounded so that a line of minified code is not searched again from each `end::`. */
const MARKER = /(?<![\p{L}\p{M}\p{N}_])(tag|end)::([^ \t\r\n\f\v]{1,1000}?)\[\](?=$|[ \r\n])/u;

const LINE_COMMENT = /^(?:\/\/[/!]?\/*|#+|--+|;+|%+|'|"|!|\*>?|\.\.|::|\.?\\"|@?rem|dnl|@c|⍝|\\|NB\.)$/i;

const MAX_OPENING = 200;

/** Comments that close on the same line: the opening, and what must follow the marker. */
const BLOCK_COMMENTS: readonly (readonly [RegExp, RegExp])[] = [
  [/^\/\*+!?$/, /^\*+\/$/],
  [/^<!---?$/, /^-?-->$/],
  [/^\(\*+$/, /^\*+\)$/],
  [/^\{-$/, /^-\}$/],
  [/^\{$/, /^\}$/],
  [/^\($/, /^\)$/],
  [/^\(:$/, /^:\)$/],
  [/^\{#-?$/, /^-?#\}$/],
  [/^\{\/\*$/, /^\*\/\}$/],
  [/^\{\{!(?:--)?$/, /^(?:--)?\}\}$/],
  [/^\{\{-? ?\/\*$/, /^\*\/ ?-?\}\}$/],
  [/^<%(?:--|#)$/, /^-*%>$/],
  [/^<#(?:--)?$/, /^(?:#|--)>$/],
  [/^@\*$/, /^\*@$/],
  [/^#\|$/, /^\|#$/],
  [/^#=$/, /^=#$/],
  [/^#\[$/, /^\]#$/],
  [/^--\[\[$/, /^(?:--)?\]\]$/],
  [/^\[$/, /^\]$/],
  [/^"$/, /^"$/],
];

/** The marker on a line. Asciidoctor reads only the first. */
export function markerOn(text: string, line: number): Marker | undefined {
  const match = text.includes('[]') ? MARKER.exec(text) : null;
  if (!match) return undefined;
  const before = text.slice(0, match.index).trim();
  const after = text.slice(match.index + match[0].length).trim();
  const alone = isWholeComment(before, after);
  const kind = match[1] === 'end' ? 'end' : 'tag';
  return { kind, name: match[2] ?? '', line, column: columnAt(text, match.index), alone };
}

/** Comments may nest, as in `// # tag::a[]`, where a marker for a script is commented out in another language. */
function isWholeComment(before: string, after: string): boolean {
  if (before.length > MAX_OPENING) return false;
  const opens = (opening: string): boolean =>
    after
      ? BLOCK_COMMENTS.some(([open, close]) => open.test(opening) && close.test(after))
      : LINE_COMMENT.test(opening);
  if (opens(before)) return true;
  const words = before.split(/\s+/);
  // A quote could as well open a string, and a star or a bracket a list.
  const isSure = (word: string): boolean => !/^(?:['"!*\\[({]|\.\.|::)$/.test(word);
  const others = words.toSpliced(words.findIndex(opens), 1);
  return words.some(opens) && words.every(isSure) && others.every((word) => LINE_COMMENT.test(word));
}

export function findMarkers(lines: readonly string[]): Marker[] {
  return lines.flatMap((text, index) => markerOn(text, index + 1) ?? []);
}

export function markerText({ kind, name }: Marker): string {
  return `${kind}::${name}[]`;
}

/** The markers that lack a partner. Regions may overlap, nest and repeat. */
export function unbalancedMarkers(markers: readonly Marker[]): Marker[] {
  const open = new Map<string, Marker[]>();
  const stray: Marker[] = [];
  for (const marker of markers) {
    const openWithName = getOrCreate(open, marker.name, () => []);
    if (marker.kind === 'tag') openWithName.push(marker);
    else if (!openWithName.pop()) stray.push(marker);
  }
  return [...stray, ...[...open.values()].flat()];
}
