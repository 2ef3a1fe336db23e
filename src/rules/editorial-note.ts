import { spanOf } from '../core/finding.js';
import { columnAt } from '../text/lines.js';
import { defineRule } from './support/rule.js';

const NOTE =
  /(?<![\w-])@?(?:TODO|FIXME|TBD|XXX|HACK|CHECKME|REVIEW)(?![\w-])|@(?:[Tt]odo|[Ff]ixme)\b|(?<=^\/\/\s*)(?:[Tt]odo|[Ff]ixme)(?=:)/;
const MAX_SHOWN = 120;

export const editorialNote = defineRule({
  id: 'editorial-note',
  level: 'notice',
  summary: 'A manual holds a TODO or a similar comment.',

  checkManual({ lines, isAnalysis }) {
    if (!isAnalysis) return [];
    return lines.flatMap(({ text, path, line, kind }) => {
      const index = kind === 'comment' ? text.search(NOTE) : -1;
      if (index < 0) return [];
      const note = text.slice(index).trim();
      const shown = note.length > MAX_SHOWN ? `${[...note].slice(0, MAX_SHOWN - 1).join('')}…` : note;
      return {
        place: spanOf({ path, line, column: columnAt(text, index) }, note),
        problem: `A note is left to deal with: ${shown}`,
        subject: note,
      };
    });
  },
});
