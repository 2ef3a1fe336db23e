import { diffArrays } from 'diff';
import { shortened } from '../core/printable.js';
import { bareLines } from '../text/lines.js';
import type { Diff } from './report.js';

const MAX_LINES = 200;
const MAX_LINE_LENGTH = 500;
/** The search is quadratic in the edits. Past this many, the text counts as rewritten. */
const MAX_EDITS = 1000;
/** GitHub does not wrap a code block, and shows about this much of it in a comment. */
const WIDTH = 96;

/** A file's diff, with the line numbers of each hunk. */
export function fileDiff(before: string, after: string): Diff {
  const rows = compare(bareLines(before), bareLines(after));
  const lines = hunksOf(rows, 3).flatMap((hunk) => [`@@ line ${hunk[0]?.line} @@`, ...hunk.map(rowText)]);
  return diffOf(rows, lines);
}

/** A section's diff. It goes by sentence, so that one changed word is not lost in a long paragraph. */
export function proseDiff(before: string, after: string): Diff {
  const rows = compare(sentencesOf(before), sentencesOf(after));
  const lines = hunksOf(rows, 2).flatMap((hunk, index) => [
    ...(index > 0 ? ['@@ … @@'] : []),
    ...hunk.flatMap((row) => wrapped(row.text).map((text) => rowText({ ...row, text }))),
  ]);
  return diffOf(rows, lines);
}

interface Row {
  readonly sign: '+' | '-' | ' ';
  readonly text: string;
  /** Its line in the new text, or the line that took its place. */
  readonly line: number;
}

function compare(before: string[], after: string[]): Row[] {
  const parts = diffArrays(before, after, { maxEditLength: MAX_EDITS }) ?? asRewritten(before, after);
  let line = 1;
  return parts.flatMap(({ value, added, removed }) =>
    value.map((text): Row => {
      if (removed) return { sign: '-', text, line };
      return { sign: added ? '+' : ' ', text, line: line++ };
    }),
  );
}

/** All between the common start and the common end, as removed and added. */
function asRewritten(
  before: string[],
  after: string[],
): { value: string[]; added?: boolean; removed?: boolean }[] {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return [
    { value: after.slice(0, start) },
    { value: before.slice(start, before.length - end), removed: true },
    { value: after.slice(start, after.length - end), added: true },
    { value: after.slice(after.length - end) },
  ];
}

/** The runs of rows that lie within `context` rows of an edit. */
function hunksOf(rows: readonly Row[], context: number): Row[][] {
  const hunks: Row[][] = [];
  let last = -2;
  rows.forEach((row, index) => {
    const near = rows.slice(Math.max(0, index - context), index + context + 1);
    if (near.every(({ sign }) => sign === ' ')) return;
    if (index > last + 1) hunks.push([]);
    hunks.at(-1)?.push(row);
    last = index;
  });
  return hunks;
}

function rowText({ sign, text }: Row): string {
  return `${sign} ${shortened(text, MAX_LINE_LENGTH)}`;
}

function diffOf(rows: readonly Row[], lines: readonly string[]): Diff {
  return {
    lines: lines.slice(0, MAX_LINES),
    omitted: Math.max(0, lines.length - MAX_LINES),
    added: rows.filter(({ sign }) => sign === '+').length,
    removed: rows.filter(({ sign }) => sign === '-').length,
  };
}

function sentencesOf(text: string): string[] {
  return bareLines(text).flatMap((line) =>
    line.length > WIDTH ? line.split(/(?<=[.!?][”’")]?) (?=[\p{Lu}“"])|(?<=[。！？])/u) : line,
  );
}

/** Breaks at a space where there is one, and indents what runs on. */
function wrapped(text: string): string[] {
  if (text.length <= WIDTH) return [text];
  const pieces = text.match(new RegExp(`.{1,${WIDTH}}(?: |$)|.{${WIDTH}}`, 'gsu')) ?? [];
  return pieces.map((piece, index) => (index > 0 ? '  ' : '') + piece.trimEnd());
}
