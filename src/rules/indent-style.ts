import type { Style } from '../config/editorconfig.js';
import type { FindingDraft } from '../core/finding.js';
import { expandTabs } from '../text/lines.js';
import { onEachLine } from './support/each-line.js';
import { defineRule } from './support/rule.js';

export const indentStyle = defineRule({
  id: 'indent-style',
  level: 'error',
  summary: 'Indentation is not as .editorconfig asks.',
  isStyle: true,

  checkFile({ path, lines, style, exemptions, isInListing }) {
    if (!style.indent_style) return [];
    return onEachLine(lines, (text, line) => {
      const draft = checkIndentation(path, text, line, style);
      // A listing is indented as its own language wants.
      return draft && !exemptions.lines.has(line) && !isInListing(line) ? draft : undefined;
    });
  },
});

/** With tabs, spaces after them may align, and too few spaces to make a level are not indentation. */
function checkIndentation(path: string, text: string, line: number, style: Style): FindingDraft | undefined {
  const [indent = ''] = /^[ \t]*/.exec(text) ?? [];
  if (indent.length === 0 || indent.length === text.length) return undefined;
  const declared = [style.tab_width, style.indent_size].map(Number).find((size) => size >= 1 && size <= 64);
  const wantsTabs = style.indent_style === 'tab';
  const isWrong = (spaces: string): boolean =>
    wantsTabs
      ? spaces.includes(' \t') || spaces.startsWith(' '.repeat(Math.max(2, declared ?? 2)))
      : style.indent_style === 'space' && spaces.includes('\t');
  if (!isWrong(indent)) return undefined;

  const width = Math.floor(declared ?? 4);
  const spaces = expandTabs(indent, width);
  const to = wantsTabs ? spaces.replaceAll(' '.repeat(width), '\t') : spaces;
  return {
    place: { path, line, column: indent.indexOf(wantsTabs ? ' ' : '\t') + 1, endColumn: indent.length + 1 },
    problem: `This line is indented with ${wantsTabs ? 'spaces' : 'a tab'}.`,
    advice: `Use ${style.indent_style}s, as .editorconfig asks.`,
    fix: isWrong(to) ? undefined : { kind: 'replace', line, column: 1, from: indent, to },
  };
}
