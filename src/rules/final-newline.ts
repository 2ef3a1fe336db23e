import { columnAt } from '../text/lines.js';
import { defineRule } from './support/rule.js';

export const finalNewline = defineRule({
  id: 'final-newline',
  level: 'error',
  summary: 'The end of a file is not as .editorconfig asks.',
  isStyle: true,

  checkFile({ path, text, lines, style }) {
    const isPresent = /[\r\n]/.test(text.slice(-1));
    if (text === '' || style.insert_final_newline !== String(!isPresent)) return [];
    const last = lines.at(-1) ?? '';
    return [
      {
        place: { path, line: lines.length, column: columnAt(last, last.length) },
        problem: isPresent ? 'This file ends with a line end.' : 'This file lacks a final line end.',
        advice: isPresent ? 'Remove it, as .editorconfig asks.' : 'Add one.',
        subject: String(isPresent),
        fix: { kind: 'final-newline', present: !isPresent },
      },
    ];
  },
});
