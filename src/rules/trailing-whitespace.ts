import { spanOf } from '../core/finding.js';
import { columnAt } from '../text/lines.js';
import { isTrailingSignificant } from '../text/significant-whitespace.js';
import { onEachLine } from './support/each-line.js';
import { defineRule } from './support/rule.js';

export const trailingWhitespace = defineRule({
  id: 'trailing-whitespace',
  level: 'error',
  summary: 'A line ends in white space.',

  checkFile({ path, lines, style }) {
    if (style.trim_trailing_whitespace !== 'true') return [];
    return onEachLine(lines, (text, line) => {
      let end = text.length;
      while (text[end - 1] === ' ' || text[end - 1] === '\t') end -= 1;
      if (end === text.length) return undefined;
      const column = columnAt(text, end);
      const spaces = text.slice(end);
      const isSignificant = isTrailingSignificant(path, text.slice(0, end), spaces, lines[line]);
      return {
        place: spanOf({ path, line, column }, spaces),
        problem: 'This line ends in white space.',
        advice: 'Remove it.',
        fix: isSignificant ? undefined : { kind: 'replace', line, column, from: spaces, to: '' },
      };
    });
  },
});
