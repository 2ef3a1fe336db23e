import { GalleyError } from '../../core/errors.js';
import type { Project } from '../../project/project.js';
import { bomLength, type Decoded, decode, encode, MIXED } from '../../text/decode.js';
import { encodeAs, encodingLabel, isWide, UTF_8, UTF_8_BOM } from '../../text/encodings.js';
import { splitLines, withLineFeeds } from '../../text/lines.js';

// Edits that keep every other byte of a file, whatever its encoding and its line ends.

/** A piece of one line. It still applies to a copy of the file that has other line ends. */
export interface Span {
  readonly path: string;
  readonly line: number;
  /** An index into the line's string. */
  readonly index: number;
  readonly text: string;
}

export interface TextEdit extends Span {
  /** Each `\n` in it becomes the file's own line end. */
  readonly replacement: string;
}

/** Bytes below this are never part of a longer character, in any encoding that extends ASCII. */
const FIRST_TRAIL_BYTE = 0x40;

export async function decodeIn(project: Project, path: string, bytes: Buffer): Promise<Decoded> {
  return decode(bytes, (await project.fileSettings.encodingOf(path))?.encoding);
}

/**
 * Applies edits. Of two that overlap, the first one wins. A character that the encoding lacks
 * is written as a character reference, which Markdown and AsciiDoc both read.
 */
export function applyEdits(bytes: Buffer, decoded: Decoded, edits: readonly TextEdit[]): Buffer {
  const { text, encoding } = decoded;
  const splices = toSplices(decoded, edits);
  const edited = joinSplices(splices, (start, end) => text.slice(start, end), String).join('');
  const rewritten = encode(decoded)?.equals(bytes) && encode({ ...decoded, text: edited });
  if (rewritten) return rewritten;

  // The file holds bytes that its encoding cannot give back, so the new text is spliced into the old bytes.
  const body = bytes.subarray(bomLength(bytes));
  const offsetOf = (index: number): number =>
    isWide(encoding) ? wideOffset(decoded, index) : byteOffset(text, body, index);
  const pieces = joinSplices(
    splices,
    (start, end) => body.subarray(offsetOf(start), end === undefined ? undefined : offsetOf(end)),
    (added) => encodeAs(added, encoding === MIXED ? UTF_8 : encoding) ?? Buffer.alloc(0),
  );
  const result = Buffer.concat([bytes.subarray(0, bomLength(bytes)), ...pieces]);
  // In a mix of UTF-8 and ISO-8859-1, an ASCII byte is always a character, so the offsets are certain.
  if (encoding === MIXED || decode(result, encoding).text === edited) return result;
  throw new GalleyError(
    `Cannot edit ${edits[0]?.path} without changing other text: it is not valid ${encodingLabel(encoding)}. Repair its encoding. Nothing was written.`,
  );
}

/** A new file with the edits' text, in the encoding and with the line ends that are declared for it. */
export async function startFile(
  { fileSettings }: Project,
  path: string,
  edits: readonly TextEdit[],
): Promise<Buffer> {
  const declared = (await fileSettings.encodingOf(path))?.encoding ?? UTF_8;
  const bom = declared === UTF_8_BOM || isWide(declared);
  const lineEnd = (await fileSettings.styleOf(path)).end_of_line === 'crlf' ? '\r\n' : '\n';
  // The edits replace a first line, from which they take their line end.
  const seed = { text: lineEnd, encoding: declared === UTF_8_BOM ? UTF_8 : declared, bom };
  const replacement = edits.map((edit) => edit.replacement).join('');
  return applyEdits(encode(seed) ?? Buffer.alloc(0), seed, [
    { path, line: 1, index: 0, text: lineEnd, replacement },
  ]);
}

interface Splice {
  readonly start: number;
  readonly end: number;
  readonly added: string;
}

function toSplices({ text, encoding }: Decoded, edits: readonly TextEdit[]): Splice[] {
  const starts = [0];
  for (const line of splitLines(withLineFeeds(text))) starts.push((starts.at(-1) ?? 0) + line.length);
  const fileLineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const canHold = (character: string): boolean =>
    encoding !== MIXED && encodeAs(character, encoding) !== undefined;
  const splices: Splice[] = [];
  const inOrder = edits.toSorted(
    (a, b) => a.line - b.line || a.index - b.index || Math.sign(a.text.length) - Math.sign(b.text.length),
  );
  for (const { path, line, index, text: old, replacement } of inOrder) {
    const start = (starts[line - 1] ?? Number.NaN) + index;
    const end = start + old.length;
    if (!(start <= text.length) || !text.startsWith(old, start))
      throw new GalleyError(`${path} changed while Galley was reading it. Nothing was written. Try again.`);
    if (start < (splices.at(-1)?.end ?? 0)) continue;
    const next = starts[line] ?? 0;
    const lineEnd = /\r?\n$/.exec(text.slice(Math.max(0, next - 2), next))?.[0] ?? fileLineEnd;
    const added = replacement
      .replaceAll('\n', lineEnd)
      .replace(/[^\0-\x7f]/gu, (character) =>
        canHold(character) ? character : `&#${character.codePointAt(0)};`,
      );
    splices.push({ start, end, added });
  }
  return splices;
}

function joinSplices<T>(
  splices: readonly Splice[],
  keep: (start: number, end?: number) => T,
  add: (text: string) => T,
): T[] {
  const pieces = splices.flatMap(({ start, added }, index) => [
    keep(splices[index - 1]?.end ?? 0, start),
    add(added),
  ]);
  return [...pieces, keep(splices.at(-1)?.end ?? 0)];
}

function wideOffset({ text, encoding }: Decoded, index: number): number {
  return encoding.startsWith('utf-16') ? index * 2 : [...text.slice(0, index)].length * 4;
}

/** Counts the digits, spaces and punctuation up to the nearest one that only ASCII separates from the index. */
function byteOffset(text: string, bytes: Buffer, index: number): number {
  let [before, after] = [index - 1, index];
  const isLetter = (code: number): boolean => code >= FIRST_TRAIL_BYTE && code < 0x80;
  while (isLetter(text.charCodeAt(before))) before--;
  while (isLetter(text.charCodeAt(after))) after++;
  if (before < 0) return index;
  if (after >= text.length) return bytes.length - (text.length - index);
  const anchor = text.charCodeAt(before) < FIRST_TRAIL_BYTE ? before : after;
  let offset = -1;
  for (let at = 0; at <= anchor; at++) {
    if (text.charCodeAt(at) < FIRST_TRAIL_BYTE) offset = bytes.indexOf(text.charCodeAt(at), offset + 1);
  }
  return offset + index - anchor;
}
