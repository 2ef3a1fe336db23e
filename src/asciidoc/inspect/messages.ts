import { createFinding, type Finding, type Place } from '../../core/finding.js';
import { undefinedAttribute } from '../absent.js';
import type { RenderJob } from '../job.js';
import { MISSING_ATTRIBUTE } from './attributes.js';
import type { ConversionRecorder } from './conversion-recorder.js';
import { ID_IN_USE } from './ids.js';
import { MAX_DRIFT, type ManualLine } from './lines.js';
import { dropsOnlyEmptyCells } from './tables.js';

const BLANK_TARGET = /^include dropped because resolved target is blank: include::(.*?)\[/;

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

/** Reports what Asciidoctor logged, less what other rules say better. */
export function reportMessages(
  job: RenderJob,
  recorder: ConversionRecorder,
  lines: readonly ManualLine[],
): void {
  for (const { text, isError, cursor, during } of recorder.messages) {
    if (ID_IN_USE.test(text) || MISSING_ATTRIBUTE.test(text) || isEarlyFootnote(text, recorder)) continue;
    const at = cursor ?? { lineno: positionNaming(text, lines, recorder.positionOf(during)) };
    const place = recorder.placeAt(at);
    const target = BLANK_TARGET.exec(text)?.[1];
    if (target !== undefined) {
      job.reportHole(blankTarget(place, target, recorder));
    } else if (text.startsWith('dropping cells') && dropsOnlyEmptyCells(recorder, lines, at.lineno)) {
      const message = "The table's last row is incomplete, so its empty cells are dropped. Remove them.";
      job.report(createFinding('asciidoc', place, message, { subject: 'empty cells' }));
    } else if (!text.startsWith('no callout found') || !followsHole(lines, at.lineno)) {
      const advice = ADVICE.find(([pattern]) => pattern.test(text))?.[1] ?? '';
      const message =
        `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/\.$/, '')}. ${advice}`.trimEnd();
      job.report(
        createFinding('asciidoc', place, message, { severity: isError ? 'error' : 'warning', subject: text }),
      );
    }
  }
}

function blankTarget(place: Place, target: string, { document }: ConversionRecorder): Finding {
  const isDefined = (name: string): boolean => name === 'empty' || name.toLowerCase() in document.attributes;
  const why = undefinedAttribute(target, isDefined) || ' Its name comes out blank.';
  return createFinding('include-missing', place, `The included file ${target} cannot be found.${why}`, {
    subject: target,
  });
}

/** Whether the listing above a position lacks an include. Its callouts are then missing too, which is no news. */
function followsHole(lines: readonly ManualLine[], position: number): boolean {
  const above = lines.slice(Math.max(0, position - MAX_DRIFT), position);
  let index = above.findLastIndex(({ kind }) => kind === 'code');
  for (; above[index]?.kind === 'code'; index--) if (above[index]?.text.startsWith('include::')) return true;
  return false;
}

/** A message about inline markup has no cursor, but it ends with the name of what it is about. */
function positionNaming(message: string, lines: readonly ManualLine[], from: number): number {
  const name = /: ([^;]+)/.exec(message)?.[1];
  if (!name) return from;
  const written = message.startsWith('invalid footnote') ? `footnote:${name}[]` : name;
  const start = Math.max(0, from - 3);
  const offset = lines
    .slice(start, start + MAX_DRIFT)
    .findIndex(({ text, kind }) => kind === 'prose' && text.includes(written));
  return offset < 0 ? from : start + offset + 1;
}

/** Asciidoctor.js converts lists and tables first, so it misses a footnote that a paragraph above them defines. */
function isEarlyFootnote(message: string, { document }: ConversionRecorder): boolean {
  const id = /^invalid footnote reference: (.*)/.exec(message)?.[1];
  return id !== undefined && document.footnotes.some((footnote) => footnote.id === id);
}
