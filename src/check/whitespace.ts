import type { Style } from '../config/editorconfig.js';
import { createFinding, type Finding, type Fix } from '../core/finding.js';
import type { Attributes } from '../git/attributes.js';
import { bareLines, columnAt, expandTabs, type LineEnd, positionAt, withLineFeeds } from '../text/lines.js';
import { isIndentSignificant, isTrailingSignificant } from '../text/significant-whitespace.js';
import { onEachLine } from './each-line.js';

const LINE_ENDS: Readonly<Record<string, LineEnd>> = { lf: '\n', crlf: '\r\n', cr: '\r' };
const PROPERTIES = ['trim_trailing_whitespace', 'insert_final_newline', 'end_of_line', 'indent_style'];

export function asksAboutWhitespace(style: Style): boolean {
  return PROPERTIES.some((name) => style[name] !== undefined);
}

/** What `.editorconfig` asks of a file's white space. */
export function whitespaceFindings(
  path: string,
  text: string,
  style: Style,
  attributes: Attributes,
): Finding[] {
  const lines = bareLines(withLineFeeds(text));
  return [
    ...(style.trim_trailing_whitespace === 'true'
      ? onEachLine(lines, (own, line) => trailing(path, own, line, lines[line]))
      : []),
    ...(style.indent_style ? onEachLine(lines, (own, line) => indentation(path, own, line, style)) : []),
    ...finalNewline(path, text, lines, style),
    ...lineEnds(path, text, style, attributes),
  ];
}

function trailing(
  path: string,
  text: string,
  line: number,
  nextLine: string | undefined,
): Finding | undefined {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end -= 1;
  if (end === text.length) return undefined;
  const column = columnAt(text, end);
  const from = text.slice(end);
  const fix: Fix | undefined = isTrailingSignificant(path, text.slice(0, end), from, nextLine)
    ? undefined
    : { kind: 'replace', line, column, from, to: '' };
  return createFinding(
    'trailing-whitespace',
    { path, line, column },
    'This line ends in white space. Remove it.',
    {
      fix,
    },
  );
}

/** With tabs, spaces after them may align, and too few spaces to make a level are not indentation. */
function indentation(path: string, text: string, line: number, style: Style): Finding | undefined {
  const [indent = ''] = /^[ \t]*/.exec(text) ?? [];
  if (indent.length === 0 || indent.length === text.length) return undefined;
  const declared = [style.tab_width, style.indent_size].map(Number).find((size) => size >= 1 && size <= 64);
  const width = Math.floor(declared ?? 4);
  const isWrong = (spaces: string): boolean =>
    style.indent_style === 'tab'
      ? spaces.includes(' \t') || spaces.startsWith(' '.repeat(Math.max(2, declared ?? 2)))
      : style.indent_style === 'space' && spaces.includes('\t');
  if (!isWrong(indent)) return undefined;

  const spaces = expandTabs(indent, width);
  const wantsTabs = style.indent_style === 'tab';
  const to = wantsTabs ? spaces.replaceAll(' '.repeat(width), '\t') : spaces;
  const isSafe = !isWrong(to) && !isIndentSignificant(path);
  const place = { path, line, column: wantsTabs ? indent.indexOf(' ') + 1 : indent.indexOf('\t') + 1 };
  const message = `This line is indented with ${wantsTabs ? 'spaces' : 'a tab'}. Use ${style.indent_style}s, as .editorconfig asks.`;
  const fix: Fix | undefined = isSafe ? { kind: 'replace', line, column: 1, from: indent, to } : undefined;
  return createFinding('indent-style', place, message, { fix });
}

function finalNewline(path: string, text: string, lines: readonly string[], style: Style): Finding[] {
  const present = /[\r\n]/.test(text.slice(-1));
  if (text === '' || style.insert_final_newline !== String(!present)) return [];
  const last = lines.at(-1) ?? '';
  const message = present
    ? 'This file ends with a line end. Remove it, as .editorconfig asks.'
    : 'This file lacks a final line end. Add one.';
  const place = { path, line: lines.length, column: columnAt(last, last.length) };
  return [
    createFinding('final-newline', place, message, {
      subject: String(present),
      fix: { kind: 'final-newline', present: !present },
    }),
  ];
}

/** One finding for the file, at its first wrong line end. */
function lineEnds(path: string, text: string, style: Style, attributes: Attributes): Finding[] {
  const name = style.end_of_line ?? '';
  const wanted = Object.hasOwn(LINE_ENDS, name) ? LINE_ENDS[name] : undefined;
  const index = wanted
    ? text.search({ '\n': /\r/, '\r\n': /\r(?!\n)|(?<!\r)\n/, '\r': /\r?\n/ }[wanted])
    : -1;
  if (!wanted || index < 0) return [];
  const found = text.startsWith('\r\n', index) ? 'CRLF' : text[index] === '\r' ? 'CR' : 'LF';
  // Where git converts line ends, no edit of the file can change what it checks out.
  const converted =
    attributes.eol === 'crlf' ? 'CRLF' : (attributes.text ?? attributes.eol) && wanted === '\r\n' && 'LF';
  const isGits = found === converted && attributes.text !== false;
  const advice = isGits
    ? `Git checks it out that way: set eol=${name} for it in .gitattributes.`
    : 'Convert the file.';
  const message = `This line ends in ${found}, and .editorconfig asks for ${name.toUpperCase()}. ${advice}`;
  const fix = isGits ? undefined : ({ kind: 'line-ends', to: wanted } as const);
  return [
    createFinding('end-of-line', { path, ...positionAt(text, index) }, message, { subject: name, fix }),
  ];
}
