import type { ConvertedManual } from '../asciidoc/events.js';
import type { ConversionRecorder } from '../asciidoc/inspect/conversion-recorder.js';
import { MAX_DRIFT, type ManualLine } from '../asciidoc/inspect/lines.js';
import { wholeLine } from '../asciidoc/source-line.js';
import type { FindingDraft } from '../core/finding.js';
import { BLANK_INCLUDE_TARGET, ID_IN_USE, MISSING_ATTRIBUTE } from './support/logged.js';
import { defineRule } from './support/rule.js';

/** Asciidoctor says what is wrong. These add what to do. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^dropping cells from incomplete row/, 'Readers lose those cells. Fill the row up with empty ones.'],
  [/^dropping cell because/, 'Readers lose it. Correct its span, or add a column.'],
  [/^table missing leading separator/, "Start the table's first cell with its separator."],
  [/^unterminated .* block/, 'Close it with the same delimiter that opens it.'],
  [/^section title out of sequence/, 'Add or remove an = so that no level is skipped.'],
  [/^level 0 sections/, 'Use ==, set :doctype: book, or include the file with leveloffset=+1.'],
  [/^no callout found/, 'Put that callout at the end of a line in the block above.'],
  [/^(?:callout )?list item index/, 'Renumber the items.'],
  [/^detected unterminated preprocessor/, 'Close it with endif::[].'],
  [/^invalid footnote reference/, 'Give the footnote its text where it first stands.'],
];

const FOR_OTHER_RULES = [ID_IN_USE, MISSING_ATTRIBUTE, BLANK_INCLUDE_TARGET];

export const asciidoc = defineRule({
  id: 'asciidoc',
  level: 'warning',
  summary: 'Asciidoctor reported a problem.',

  checkInclude({ directive, target, result }) {
    if (result.kind === 'remote') {
      const problem = `Galley fetches nothing, so readers get a link to ${target}.`;
      return [
        {
          place: wholeLine(directive),
          problem,
          advice: 'Copy the file into the repository.',
          subject: target,
        },
      ];
    }
    if (result.kind === 'too-deep') {
      const problem = `Maximum include depth of ${result.depth} exceeded.`;
      return [
        {
          place: wholeLine(directive),
          problem,
          advice: 'Raise the depth, or remove this include.',
          severity: 'error',
        },
      ];
    }
    return [];
  },

  checkManual: describeLoggedMessages,
});

function describeLoggedMessages({ recorder, lines }: ConvertedManual): FindingDraft[] {
  return recorder.messages.flatMap(({ text, isError, cursor, during }): FindingDraft | [] => {
    if (FOR_OTHER_RULES.some((pattern) => pattern.test(text)) || isEarlyFootnote(text, recorder)) return [];
    const at = cursor ?? { lineno: findPositionNamedIn(text, lines, recorder.positionOf(during)) };
    const place = recorder.placeAt(at);
    if (text.startsWith('no callout found') && followsMissingInclude(lines, at.lineno)) return [];
    if (text.startsWith('dropping cells') && dropsOnlyEmptyCells(recorder, lines, at.lineno)) {
      const problem = "The table's last row is incomplete, so its empty cells are dropped.";
      return { place, problem, advice: 'Remove them.', subject: 'empty cells' };
    }
    return {
      place,
      problem: `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.$/, '')}.`,
      advice: ADVICE.find(([pattern]) => pattern.test(text))?.[1],
      severity: isError ? 'error' : 'warning',
      subject: text,
    };
  });
}

/** Whether the listing above a position lacks an include. Its callouts are then missing too, which is no news. */
function followsMissingInclude(lines: readonly ManualLine[], position: number): boolean {
  const above = lines.slice(Math.max(0, position - MAX_DRIFT), position);
  let index = above.findLastIndex(({ kind }) => kind === 'code');
  for (; above[index]?.kind === 'code'; index--) if (above[index]?.text.startsWith('include::')) return true;
  return false;
}

/** A message about inline markup has no cursor, but it ends with the name of what it is about. */
function findPositionNamedIn(logged: string, lines: readonly ManualLine[], from: number): number {
  const name = /: ([^;]+)/.exec(logged)?.[1];
  if (!name) return from;
  const written = logged.startsWith('invalid footnote') ? `footnote:${name}[]` : name;
  const start = Math.max(0, from - 3);
  const offset = lines
    .slice(start, start + MAX_DRIFT)
    .findIndex(({ text, kind }) => kind === 'prose' && text.includes(written));
  return offset < 0 ? from : start + offset + 1;
}

/** Asciidoctor.js converts lists and tables first, so it misses a footnote that a paragraph above them defines. */
function isEarlyFootnote(logged: string, { document }: ConversionRecorder): boolean {
  const id = /^invalid footnote reference: (.*)/.exec(logged)?.[1];
  return id !== undefined && document.footnotes.some((footnote) => footnote.id === id);
}

/** Whether the cells that a table dropped at `position` were all empty: its last words are then still in it. */
function dropsOnlyEmptyCells(
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
  position: number,
): boolean {
  const words = (text: string): string => text.replace(/[\s|!,:"]/g, '');
  const table = recorder.tables.findLast((candidate) => recorder.positionOf(candidate) <= position);
  if (!table) return false;
  const cells = [...table.rows.head, ...table.rows.body, ...table.rows.foot].flat();
  const kept = cells.map((cell) => words(cell.source() ?? '')).findLast(Boolean);
  const end = lines.findIndex(({ text }, index) => index >= position && /^[|!,:]={3,}$/.test(text));
  const lastLines = lines.slice(Math.max(0, end - 20), end).map(({ text }) => text);
  return kept !== undefined && words(lastLines.join('')).endsWith(kept.slice(-200));
}
