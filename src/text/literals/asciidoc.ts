import { type Line, type Literals, locateLines, type Range, wholeLine } from './literals.js';

// This reads only as much of AsciiDoc as it takes to tell listings from prose. Asciidoctor would say it exactly, but
// the hook cannot afford to load it for every file, and it keeps no line for the end of a block.

const DELIMITER = /^(?:--|([-.+=*_/])\1{3,}|[|,:!]={3,}|```.*)$/;
const VERBATIM_DELIMITER = /^(?:-{4}|\.{4}|\+{4}|```)/;
const VERBATIM_STYLE = /^\[(?:source|listing|literal|verse|pass|stem|latexmath|asciimath)[\],#.%]/;
const COMMENT = /^\/\/(?!\/)/;
const METADATA = /^(?:\[.*\]|\.\.?[^\s.].*|:!?\w[^:]*:(?:\s.*)?)$/;
const HEADING = /^(?:={1,6}|#{1,6})[ \t]+\S/;
/** A line that is a block by itself: a macro such as `image::a.png[]`, or a rule. */
const ONE_LINE_BLOCK = /^(?:\w[\w-]*::\S*\[.*\]|'{3,}|<{3,})$/;
const DIRECTIVE = /^(?:ifn?def|ifeval|endif|include)::/;
const LIST_ITEM = /^\s*(?:[*.]+|[-•]|\d+\.|[a-zA-Z]\.|[ivxIVX]+\)|<(?:\d+|\.)>)[ \t]+\S/;
const TERM = /\S(?:::|;;)(?:$|[ \t])/;
const UNDERLINE = /^([-=~^+])\1*$/;

interface Findings {
  readonly ranges: Range[];
  readonly separators: Set<number>;
  isComplete: boolean;
}

interface NumberedLine extends Line {
  readonly number: number;
}

/** The listings, literal paragraphs, passthroughs, verses and tables of an AsciiDoc document. */
export function scanAsciiDoc(text: string): Literals {
  const found: Findings = { ranges: [], separators: new Set(), isComplete: true };
  const lines = locateLines(text).map((line, index) => ({
    ...line,
    text: line.text.trimEnd(),
    number: index + 1,
  }));
  scanBlocks(lines, found, true);
  return found;
}

function scanBlocks(lines: readonly NumberedLine[], found: Findings, allowsSections: boolean): void {
  let paragraph: 'text' | 'item' | 'verbatim' | 'indented' | undefined;
  let isInList = false;
  /** A term takes the next paragraph as its description, even after a blank line. */
  let awaitsDescription = false;
  let hasVerbatimStyle = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (!line) break;
    const { text } = line;
    const previous = lines[index - 1]?.text;
    if (text === '' || text === '+') {
      paragraph = undefined;
    } else if (paragraph === 'verbatim' || (paragraph === 'indented' && !DELIMITER.test(text))) {
      found.ranges.push(wholeLine(line));
    } else if (DELIMITER.test(text)) {
      index = scanDelimitedBlock(lines, index, hasVerbatimStyle, found);
      [paragraph, hasVerbatimStyle] = [undefined, hasVerbatimStyle && text.startsWith('/')];
    } else if (COMMENT.test(text)) {
      if (awaitsDescription || isSeparator(lines, index, isInList, paragraph !== undefined))
        found.separators.add(line.number);
      if (previous === '' && !awaitsDescription) isInList = false;
    } else if (METADATA.test(text) && (!paragraph || text.startsWith('['))) {
      paragraph = undefined;
      hasVerbatimStyle ||= VERBATIM_STYLE.test(text);
      // The value of an attribute goes on after a backslash.
      while (text.startsWith(':') && lines[index]?.text.endsWith('\\') && lines[index + 1]?.text)
        found.ranges.push(wholeLine(lines[++index] ?? line));
    } else if (paragraph) {
      if (paragraph === 'text' && LIST_ITEM.test(text)) found.ranges.push(wholeLine(line));
    } else if (
      allowsSections &&
      !(isInList && previous !== '') &&
      isUnderlined(text, lines[index + 1]?.text)
    ) {
      index += 1;
      [isInList, hasVerbatimStyle] = [false, false];
    } else if (!DIRECTIVE.test(text)) {
      const isItem = LIST_ITEM.test(text) || TERM.test(text);
      if (hasVerbatimStyle) paragraph = 'verbatim';
      else if (/^\s/.test(text) && !isItem) paragraph = 'indented';
      else if (!(allowsSections && HEADING.test(text)) && !ONE_LINE_BLOCK.test(text))
        paragraph = isItem ? 'item' : 'text';
      if (paragraph === 'verbatim' || paragraph === 'indented') found.ranges.push(wholeLine(line));
      if (isItem && !hasVerbatimStyle) isInList = true;
      else if (previous === '' && paragraph !== 'indented' && !awaitsDescription) isInList = false;
      hasVerbatimStyle = false;
    }
    if (text !== '' && !COMMENT.test(text)) awaitsDescription = isInList && /(?:::|;;)$/.test(text);
  }
}

/** Returns the index of the block's last line. */
function scanDelimitedBlock(
  lines: readonly NumberedLine[],
  first: number,
  hasVerbatimStyle: boolean,
  found: Findings,
): number {
  const opening = lines[first]?.text ?? '';
  const closing = opening.startsWith('```') ? '```' : opening;
  let last = first + 1;
  while (last < lines.length && lines[last]?.text !== closing) last += 1;
  if (last === lines.length) found.isComplete = false;

  const content = lines.slice(first + 1, last);
  const isTable = /^[|,:!]/.test(opening);
  if (isTable || hasVerbatimStyle || VERBATIM_DELIMITER.test(opening)) {
    // Asciidoctor drops the comment lines of a table before it reads the cells.
    for (const line of content) if (!isTable || !COMMENT.test(line.text)) found.ranges.push(wholeLine(line));
  } else if (!opening.startsWith('/')) {
    scanBlocks(content, found, false);
  }
  return last;
}

/** Whether the lines around a comment would be read in another way if it were gone. */
function isSeparator(
  lines: readonly NumberedLine[],
  index: number,
  isInList: boolean,
  isInParagraph: boolean,
): boolean {
  const textAt = (offset: number): string => lines[index + offset]?.text ?? '';
  const skipping = (step: number, isSkipped: (text: string) => boolean): string => {
    let offset = step;
    while (lines[index + offset] && Math.abs(offset) < 100 && isSkipped(textAt(offset))) offset += step;
    return textAt(offset);
  };
  const isComment = (text: string): boolean => COMMENT.test(text);
  const [before, after] = [skipping(-1, isComment), skipping(1, isComment)];
  if (before === '+' || isUnderlined(before, after) || isUnderlined(textAt(0), textAt(1))) return true;
  if (!isInList) return false;

  const following = skipping(1, (text) => text === '' || isComment(text));
  const joinsList = LIST_ITEM.test(following) || TERM.test(following) || /^(?:\s|\+$)/.test(following);
  if (before === '') return joinsList;
  // Directly below an item's text, a comment changes how an indented line, or one that starts a block, is read.
  const isNextItem = LIST_ITEM.test(after) || TERM.test(after);
  return isInParagraph && after !== '' && after !== '+' && !isNextItem && !/^\p{L}/u.test(after);
}

/** Whether two lines are a section title in the two-line style. */
function isUnderlined(title: string, underline = ''): boolean {
  return (
    UNDERLINE.test(underline) &&
    Math.abs(title.length - underline.length) < 2 &&
    /^(?!\.).*[\p{L}\p{N}]/u.test(title)
  );
}
