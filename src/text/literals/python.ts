import { endOfLine, type Literals, matchAt, type Range } from './literals.js';

const INDENT = /[ \t\f]*/y;

/** The strings of a Python source. Its structure is the depth of each statement, which the indentation gives. */
export function scanPython(text: string): Literals {
  const ranges: Range[] = [];
  const indents: string[] = [];
  let brackets = 0;
  let isComplete = true;
  const noteIndent = (lineStart: number): void => {
    const indent = matchAt(INDENT, text, lineStart)?.[0] ?? '';
    if (/[^#\r\n]/.test(text.charAt(lineStart + indent.length))) indents.push(indent);
  };

  noteIndent(0);
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === '"' || character === "'") {
      const { end, isClosed } = findStringEnd(text, index);
      ranges.push({ start: index, end });
      isComplete &&= isClosed;
      index = end - 1;
    } else if (character === '#') index = endOfLine(text, index) - 1;
    else if (character === '\\') index += text[index + 1] === '\r' ? 2 : 1;
    else if ('([{'.includes(character)) brackets += 1;
    else if (')]}'.includes(character)) brackets -= 1;
    else if (character === '\n' && brackets <= 0) noteIndent(index + 1);
  }
  const depths = measureDepths(indents);
  return {
    ranges,
    isComplete: isComplete && brackets === 0 && depths !== undefined,
    structure: depths?.join(),
  };
}

function findStringEnd(text: string, start: number): { end: number; isClosed: boolean } {
  const quote = text.charAt(start);
  const closing = text.startsWith(quote.repeat(3), start) ? quote.repeat(3) : quote;
  for (let index = start + closing.length; index < text.length; index++) {
    if (text[index] === '\\') index += text.startsWith('\r\n', index + 1) ? 2 : 1;
    else if (text.startsWith(closing, index)) return { end: index + closing.length, isClosed: true };
    else if (text[index] === '\n' && closing === quote) return { end: index, isClosed: false };
  }
  return { end: text.length, isClosed: false };
}

/** Undefined where Python refuses the indentation: the depths must be the same whether a tab is 8 columns or 1. */
function measureDepths(indents: readonly string[]): number[] | undefined {
  const [wide, narrow] = [8, 1].map((tabSize) => {
    const open = [0];
    return indents.map((indent) => {
      const width = measureWidth(indent, tabSize);
      if (width > (open.at(-1) ?? 0)) open.push(width);
      while (width < (open.at(-1) ?? 0)) open.pop();
      return width === open.at(-1) ? open.length : -1;
    });
  });
  return wide?.every((depth, index) => depth > 0 && depth === narrow?.[index]) ? wide : undefined;
}

function measureWidth(indent: string, tabSize: number): number {
  let width = 0;
  for (const character of indent.slice(indent.lastIndexOf('\f') + 1))
    width += character === '\t' ? tabSize - (width % tabSize) : 1;
  return width;
}
