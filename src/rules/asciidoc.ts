import type { ConvertedManual, SkippedInclude } from '../asciidoc/events.js';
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

const README = /(?:^|\/)readme[^/]*$/i;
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

/** Messages that an include which brought no lines can cause, in the block or the section that follows it. */
const MAY_FOLLOW_SKIPPED_INCLUDE =
  /^(?:no callout found|dropping cell|table missing|section title out of sequence|level 0 sections|invalid part|.* list item index)/;

function describeLoggedMessages({
  recorder,
  lines,
  skippedIncludes,
  hasUnknownText,
}: ConvertedManual): FindingDraft[] {
  return withoutRepeats(recorder.messages).flatMap(({ text, isError, cursor, during }): FindingDraft | [] => {
    if (FOR_OTHER_RULES.some((pattern) => pattern.test(text)) || isEarlyFootnote(text, recorder)) return [];
    if (hasUnknownText && text.startsWith('invalid footnote reference')) return [];
    const logged = cursor ?? { lineno: findPositionNamedIn(text, lines, recorder.positionOf(during)) };
    const at = text.startsWith('unclosed quote in CSV')
      ? { lineno: findUnclosedQuote(lines, logged.lineno) }
      : logged;
    if (
      MAY_FOLLOW_SKIPPED_INCLUDE.test(text) &&
      followsSkippedInclude(text, skippedIncludes, lines, at.lineno)
    )
      return [];
    const place = recorder.placeAt(at);

    if (text.startsWith('dropping cells') && dropsOnlyEmptyCells(recorder, lines, at.lineno)) {
      const problem = "The table's last row is incomplete, so its empty cells are dropped.";
      return { place, problem, advice: 'Remove them.', subject: 'empty cells' };
    }
    return {
      place,
      problem: `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.$/, '')}.`,
      advice: ADVICE.find(([pattern]) => pattern.test(text))?.[1],
      // Badges above a README's title make it a part, and GitHub shows it all the same.
      severity:
        isError && !(text.startsWith('level 0 sections') && README.test(place.path)) ? 'error' : 'warning',
      subject: text,
    };
  });
}

/** Asciidoctor reads a list item twice, and reports a block that is left open in it both times, first a line late. */
function withoutRepeats(messages: ConversionRecorder['messages']): ConversionRecorder['messages'] {
  return messages.filter(({ text, cursor }, index) => {
    const next = messages[index + 1];
    const distance = (cursor?.lineno ?? 0) - (next?.cursor?.lineno ?? 0);
    return !(text.startsWith('unterminated') && text === next?.text && distance >= 0 && distance < MAX_DRIFT);
  });
}

/** Whether the fault at a position is just the result of an include above it that brought no lines. */
function followsSkippedInclude(
  logged: string,
  skipped: readonly SkippedInclude[],
  lines: readonly ManualLine[],
  position: number,
): boolean {
  const isAboutCallout = logged.startsWith('no callout found');
  const last = skipped.findLast(
    (include) => include.position <= position && (isAboutCallout || include.kind === 'unknown'),
  );
  if (!last || position - last.position > MAX_DRIFT) return false;
  const between = lines.slice(last.position, position - 1).map(({ text }) => text);
  // A listing's own closing line lies between it and its callouts. Another one would start another listing.
  if (isAboutCallout) return between.filter((text) => /^(?:-{4,}|\.{4,}|```)$/.test(text)).length <= 1;
  return !between.some((text) => /^=+ \S/.test(text));
}

/** Asciidoctor notices an unclosed quote at the end of the table. It opened on the last line that leaves one open. */
function findUnclosedQuote(lines: readonly ManualLine[], end: number): number {
  const start = lines.findLastIndex(({ text }, index) => index < end - 1 && /^[|,:!]={3,}$/.test(text));
  let opening: number | undefined;
  for (let index = start + 1; index < end; index++) {
    if ((lines[index]?.text.split('"').length ?? 1) % 2 === 0)
      opening = opening === undefined ? index + 1 : undefined;
  }
  return opening ?? end;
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
