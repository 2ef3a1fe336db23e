import { createFinding, type Finding } from '../../core/finding.js';
import { columnAt } from '../../text/lines.js';
import type { ManualLine } from './lines.js';

const NOTE =
  /(?<![\w-])@?(?:TODO|FIXME|TBD|XXX|HACK|CHECKME|REVIEW)(?![\w-])|@(?:[Tt]odo|[Ff]ixme)\b|(?<=^\/\/\s*)(?:[Tt]odo|[Ff]ixme)(?=:)/;

/** Comments that an author left to come back to. */
export function editorialNotes(lines: readonly ManualLine[]): Finding[] {
  return lines.flatMap(({ text, path, line, kind }) => {
    const index = kind === 'comment' ? text.search(NOTE) : -1;
    if (index < 0) return [];
    const note = text.slice(index).trim();
    const shown = note.length > 120 ? `${[...note].slice(0, 119).join('')}…` : note;
    const place = { path, line, column: columnAt(text, index) };
    return createFinding('editorial-note', place, `A note is left to deal with: ${shown}`, { subject: note });
  });
}
