import { spanOf } from '../core/finding.js';
import { columnAt, lengthWithoutTrailing } from '../text/lines.js';
import { onEachLine } from './support/each-line.js';
import { defineRule } from './support/rule.js';

export const trailingWhitespace = defineRule({
  id: 'trailing-whitespace',
  level: 'error',
  summary: 'A line ends in white space.',
  isStyle: true,

  checkFile({ path, lines, style, exemptions }) {
    if (style.trim_trailing_whitespace !== 'true') return [];
    return onEachLine(lines, (text, line) => {
      const end = lengthWithoutTrailing(text);
      if (end === text.length || exemptions.lines.has(line)) return undefined;
      const column = columnAt(text, end);
      const spaces = text.slice(end);
      return {
        place: spanOf({ path, line, column }, spaces),
        problem: 'This line ends in white space.',
        advice: 'Remove it.',
        fix: { kind: 'replace', line, column, from: spaces, to: '' },
      };
    });
  },
});
