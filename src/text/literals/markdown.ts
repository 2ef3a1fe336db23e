import { type Literals, locateLines, type Range, wholeLine } from './literals.js';

const FENCE = /^[ \t>]*(?:(?:[-+*]|\d+[.)])[ \t]+)?(`{3,}(?!.*`)|~{3,})/;
const PREFORMATTED = /^[ \t>]*<(pre|script|style|textarea)\b/i;
const COMMENT = /^\s*<!--.*-->\s*$/;
const HEADING = /^#{1,6}(?:\s|$)/;
const LIST_ITEM = /^\s*(?:[-+*]|\d+[.)])\s/;

/** The code blocks, front matter and hard line breaks of a Markdown document. */
export function scanMarkdown(text: string): Literals {
  const lines = locateLines(text);
  const ranges: Range[] = [];
  const separators = new Set<number>();
  /** Matches the line that ends the open block. */
  let closing: RegExp | undefined;
  let isIndentedCode = false;
  let isInList = false;
  for (const [index, line] of lines.entries()) {
    const [previous = '', next = ''] = [lines[index - 1]?.text, lines[index + 1]?.text];
    if (closing) {
      const isEnd = closing.test(line.text);
      ranges.push(
        isEnd ? wholeLine({ ...line, end: line.start + line.text.trimEnd().length }) : wholeLine(line),
      );
      if (isEnd) closing = undefined;
      continue;
    }
    const fence = FENCE.exec(line.text)?.[1];
    const element = PREFORMATTED.exec(line.text)?.[1];
    if (fence) closing = new RegExp(`^[ \\t>]*${fence}${fence[0]}*\\s*$`);
    else if (element && !line.text.includes(`</${element}`)) closing = new RegExp(`</${element}`, 'i');
    else if (index === 0 && line.text === '---') closing = /^(?:---|\.\.\.)\s*$/;

    const isBlank = line.text.trim() === '';
    const mayStartCode: boolean = isIndentedCode || previous.trim() === '' || HEADING.test(previous);
    if (!isBlank) isIndentedCode = mayStartCode && /^(?:> ?)*(?: {4}| {0,3}\t)/.test(line.text);
    if (!isBlank && /^\S/.test(line.text) && !COMMENT.test(line.text)) isInList = LIST_ITEM.test(line.text);
    const isHardBreak = !isBlank && line.text.endsWith('  ') && next.trim() !== '';
    if (isHardBreak) ranges.push({ start: line.end - 2, end: line.end });
    if ((element && closing) || (isIndentedCode && !COMMENT.test(line.text))) ranges.push(line);

    if (!COMMENT.test(line.text)) continue;
    const following =
      lines.slice(index + 1, index + 10).find((later) => later.text.trim() !== '')?.text ?? '';
    const isOpenText = (neighbour: string): boolean =>
      neighbour.trim() !== '' && !HEADING.test(neighbour) && !FENCE.test(neighbour);
    const splitsList = isInList && (LIST_ITEM.test(following) || /^\s/.test(following));
    if (splitsList || (isOpenText(previous) && isOpenText(next) && !COMMENT.test(next)))
      separators.add(index + 1);
  }
  return { ranges, isComplete: true, separators };
}
