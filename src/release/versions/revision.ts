import type { Manual } from '../../asciidoc/job.js';
import { mapInBatches } from '../../core/collections.js';
import { escapeRegExp } from '../../core/patterns.js';
import type { Project } from '../../project/project.js';
import { bareLines, columnAt, withLineFeeds } from '../../text/lines.js';
import { decodeIn, type Span } from './text-edits.js';
import type { StatedValue } from './version-places.js';
import { splitTag } from './version-text.js';

// Finds where a manual's `revnumber` and `revdate` are written: in an attribute entry or the revision line, and
// from there through attribute references.

/** A piece of an attribute's value. It has no span if it comes from outside the manual's own files. */
interface Piece {
  readonly text: string;
  readonly span?: Span;
}

interface Header {
  readonly attributes: Readonly<Record<string, string>>;
  /** The lines of the repository's files that the manual reads, in the order in which it reads them. */
  readonly lines: readonly Span[];
}

const MAX_DEPTH = 8;

/** The manual's version and date, as far as they are written in the repository's own files. */
export async function findRevision(project: Project, manual: Manual): Promise<StatedValue[]> {
  const { value, texts } = await project.analyze(manual);
  if (!value?.attributes.revnumber) return [];
  const ownTexts = texts.filter((path) => project.snapshot.entries.has(path));
  const lines = (await mapInBatches(ownTexts, (path) => readLines(project, path))).flat();
  const header = { attributes: value.attributes, lines };
  const revisionLine = findRevisionLine(lines.filter(({ path }) => path === manual.source));

  const locate = (kind: StatedValue['kind'], name: string, text: string): StatedValue[] => {
    const pieces = findDefinition(header, name, 0) ?? (revisionLine ? expand(header, revisionLine, 0) : []);
    const spans = cutOut(pieces, text);
    const [first] = spans;
    if (!first) return [];
    const line = lines.find(({ path, line }) => path === first.path && line === first.line)?.text ?? '';
    return [
      {
        kind,
        text,
        spans,
        place: { path: first.path, line: first.line, column: columnAt(line, first.index) },
      },
    ];
  };
  const { revnumber, revdate = '' } = value.attributes;
  // A suffix such as "+dev" is no part of the version, and stays.
  const version = splitTag(revnumber).version.replace(/[\s+].*/s, '');
  return [...locate('version', 'revnumber', version), ...locate('date', 'revdate', revdate)];
}

async function readLines(project: Project, path: string): Promise<Span[]> {
  const { text } = await decodeIn(project, path, await project.snapshot.read(path));
  return bareLines(withLineFeeds(text)).map((line, index) => ({
    path,
    line: index + 1,
    index: 0,
    text: line,
  }));
}

/** The line after the title and the authors. */
function findRevisionLine(lines: readonly Span[]): Span | undefined {
  const prose = lines.filter(({ text }) => !/^(?:\/\/|:!?\w|\[.*\]$|\w+::.*\]$|={3,}\s*$)/.test(text));
  const title = Math.max(
    0,
    prose.findIndex(({ text }) => /^[=#] /.test(text)),
  );
  return prose[title + 1]?.text.trim() ? prose[title + 2] : undefined;
}

/** The pieces of the first entry that gives an attribute the value that it has. */
function findDefinition(header: Header, name: string, depth: number): Piece[] | undefined {
  const entry = `:${escapeRegExp(name)}:[ \\t]+`;
  const pattern = new RegExp(`^${entry}(.*\\S)|^ifn?def::[^[]*\\[${entry}(.*\\S)\\]`, 'di');
  for (const line of depth < MAX_DEPTH ? header.lines : []) {
    const indices = pattern.exec(line.text)?.indices;
    const [start, end] = indices?.[1] ?? indices?.[2] ?? [];
    if (start === undefined) continue;
    const pieces = expand(header, { ...line, index: start, text: line.text.slice(start, end) }, depth);
    if (pieces.map(({ text }) => text).join('') === header.attributes[name]) return pieces;
  }
  return undefined;
}

function expand(header: Header, span: Span, depth: number): Piece[] {
  return [...span.text.matchAll(/\{([\w-]+)\}|.[^{]*/gs)].flatMap((match): Piece[] => {
    const name = match[1]?.toLowerCase();
    const value = name === undefined ? undefined : header.attributes[name];
    if (name === undefined || value === undefined)
      return [{ text: match[0], span: { ...span, index: span.index + match.index, text: match[0] } }];
    return findDefinition(header, name, depth + 1) ?? [{ text: value }];
  });
}

/** The spans that hold a text. There are none if a part of it cannot be edited. */
function cutOut(pieces: readonly Piece[], wanted: string): Span[] {
  let start = pieces
    .map(({ text }) => text)
    .join('')
    .indexOf(wanted);
  if (start < 0) return [];
  const spans: Span[] = [];
  for (const { text, span } of pieces) {
    const part = text.slice(Math.max(0, start), Math.max(0, start + wanted.length));
    if (part && !span) return [];
    if (part && span) spans.push({ ...span, index: span.index + Math.max(0, start), text: part });
    start -= text.length;
  }
  return spans;
}
