import type { AbstractBlock, Inline } from '@asciidoctor/core';
import { groupBy, once } from '../../core/collections.js';
import type { Place } from '../../core/finding.js';
import { ASCIIDOC_EXTENSIONS } from '../../core/paths.js';
import { rawTitleOf } from '../internals/nodes.js';
import type { ConversionRecorder } from './conversion-recorder.js';
import { firstFrom, type ManualLine, type Occurrence, occurrences } from './lines.js';
import { plainText } from './markup.js';

/** A cross-reference that this manual cannot resolve by itself. */
export interface Xref {
  /** The place of the whole reference, and the target as it is written there. */
  readonly place: Place;
  readonly written?: { readonly text: string; readonly column: number };
  /** The other document, without its extension, as seen from the manual's output. */
  readonly document?: string;
  /** The other file as the project's kind is asked for it. The name of an AsciiDoc source ends in `.adoc`. */
  readonly file?: string;
  /** An id or a title. */
  readonly name?: string;
}

/** Something that a cross-reference can lead to. */
export interface Anchor {
  readonly id: string;
  readonly title?: string;
  /** Whether a section has this id only if the project's own build sets `idprefix` or `idseparator`. */
  readonly isGuess?: boolean;
}

const XREF = /<<([\p{L}\p{N}_#/.:{](?:(?!>>)[^,])*)|xref:([\p{L}\p{N}_#/.:{][^[]*)\[/gu;

export function anchorsOf({ document }: ConversionRecorder, ids: readonly string[]): Anchor[] {
  const refs: Record<string, AbstractBlock | Inline> = document.catalog.refs;
  return [...new Set([...Object.keys(refs), ...ids])].map((id) => {
    const node = Object.hasOwn(refs, id) ? refs[id] : undefined;
    const title: unknown = node && (node.reftext ?? rawTitleOf(node));
    return typeof title === 'string' ? { id, title } : { id };
  });
}

/** The references that lead nowhere in this manual, and those that lead to other documents. */
export function findUnresolvedXrefs(
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
  anchors: readonly Anchor[],
  output: string,
): Xref[] {
  const ids = new Set(anchors.map(({ id }) => id));
  const loose = recorder.xrefs.filter((node) => {
    const { refid, path } = node.attributes;
    if (path) return true;
    // A heading is first converted before the sections after it are known, so only the output can tell.
    return (
      refid && !ids.has(refid) && (!recorder.document.resolveId(refid) || output.includes(`href="#${refid}"`))
    );
  });
  if (loose.length === 0) return [];

  const written = occurrences(lines, XREF);
  const inCode = once(() => occurrences(lines, XREF, 'code'));
  const byTarget = groupBy(written, (occurrence) => refidOf(targetOf(occurrence)));
  const external = new Set(
    loose.filter(({ attributes }) => attributes.path).map(({ attributes }) => attributes.refid),
  );
  // A reference to a file that the manual includes loses the file's name.
  const byFragment = groupBy(
    written.filter(
      (occurrence) => targetOf(occurrence).includes('#') && !external.has(refidOf(targetOf(occurrence))),
    ),
    (occurrence) => targetOf(occurrence).replace(/.*#/, ''),
  );

  return [...groupBy(loose, ({ attributes }) => `${attributes.path}\0${attributes.refid}`).values()].flatMap(
    (nodes) => {
      const { refid, path, fragment } = nodes[0]?.attributes ?? {};
      const name = fragment === undefined ? undefined : plainText(fragment);
      const target = path ? { ...describeOtherFile(plainText(refid), plainText(path)), name } : { name };
      const exact = (byTarget.get(plainText(refid)) ?? []).filter(
        (occurrence) => isExternal(occurrence) === Boolean(path),
      );
      const found = [...exact, ...(path ? [] : (byFragment.get(plainText(refid)) ?? []))];
      if (found.length > 0) return found.map((occurrence) => ({ ...target, ...xrefLocation(occurrence) }));
      return nodes.map((node) => ({
        ...target,
        ...guessXrefLocation(node, recorder, isInCode(node) ? inCode() : written),
      }));
    },
  );
}

/** Asciidoctor gives the page of an AsciiDoc source a suffix, and leaves any other file's name as it is. */
function describeOtherFile(refid: string, path: string): Pick<Xref, 'document' | 'file'> {
  const isSource = !path.endsWith(refid.replace(/#.*/, ''));
  const document = isSource ? path.replace(/(?:\.[^./]*|\/)$/, '') : path;
  return { document, file: isSource ? `${document}.adoc` : path };
}

function targetOf({ match }: Occurrence): string {
  return match[1] ?? match[2] ?? '';
}

function isExternal(occurrence: Occurrence): boolean {
  const target = targetOf(occurrence);
  return (
    /^[^#]+#|\.adoc$/.test(target) ||
    (occurrence.match[2] !== undefined && /\.\w+$/.test(target) && /[/$]/.test(target))
  );
}

const EXTENSION_OR_EMPTY_FRAGMENT = new RegExp(`(?:\\${ASCIIDOC_EXTENSIONS.join('|\\')})(?=#|$)|#$`, 'g');

function refidOf(target: string): string {
  return target.replace(EXTENSION_OR_EMPTY_FRAGMENT, '');
}

function xrefLocation(occurrence: Occurrence): Pick<Xref, 'place' | 'written'> {
  const column = occurrence.place.column + (occurrence.match[1] === undefined ? 'xref:' : '<<').length;
  return { place: occurrence.place, written: { text: targetOf(occurrence), column } };
}

function isInCode(node: Inline): boolean {
  return (node.getParent() as AbstractBlock | undefined)?.contentModel === 'verbatim';
}

/** Quotes, attributes or a line break have changed the target since it was written, or it is in code. */
function guessXrefLocation(
  node: Inline,
  recorder: ConversionRecorder,
  candidates: readonly Occurrence[],
): Pick<Xref, 'place' | 'written'> {
  const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');
  const wanted = letters(plainText(node.attributes.refid));
  const first = (fits: (target: string, occurrence: Occurrence) => boolean): Occurrence | undefined =>
    firstFrom(candidates, recorder.positionOf(node), (occurrence) =>
      fits(refidOf(targetOf(occurrence)), occurrence),
    );
  const whole = first((target) => letters(target) === wanted);
  if (whole) return xrefLocation(whole);
  const isCutOff = ({ match }: Occurrence): boolean => match.input.endsWith(match[0]);
  const part = first(
    (target, occurrence) =>
      (target.includes('{') || isCutOff(occurrence)) &&
      wanted.startsWith(letters(target.replace(/\{.*/, ''))),
  );
  return { place: part?.place ?? recorder.placeOf(node) };
}
