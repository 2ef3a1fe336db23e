import { type Literals, matchAt, type Range } from './literals.js';

type Token = Range &
  (
    | { readonly kind: 'text' | 'comment' | 'verbatim' }
    | { readonly kind: 'open' | 'close' | 'empty'; readonly name: string; readonly values: readonly Range[] }
  );

/** What starts a stretch that holds no tags, and what ends it. */
const SECTIONS = [
  ['<!--', '-->', 'comment'],
  ['<![CDATA[', ']]>', 'verbatim'],
  ['<?', '?>', 'verbatim'],
] as const;

const TAG_START = /<(\/?)(!?[\p{L}_][^\s/>]*)/uy;
const HTML_RAW_TEXT = /^(?:script|style|textarea|xmp)$/;

/**
 * The text of an XML document: attribute values, CDATA, and the content of elements. White space that only stands
 * between elements is not text, unless the parent has other text or `xml:space="preserve"` applies.
 */
export function scanXml(text: string): Literals {
  interface Element {
    readonly isPreserved: boolean;
    readonly texts: Range[];
    hasText: boolean;
    hasMarkup: boolean;
    /** Whether an enclosing element has text, so that this one is inline markup such as DocBook's `emphasis`. */
    readonly isInline: boolean;
  }
  const { tokens, isComplete } = tokenize(text, false);
  const ranges: Range[] = [];
  const open: Element[] = [];
  const close = (element: Element | undefined): void => {
    if (element && (element.isPreserved || element.hasText || element.isInline || !element.hasMarkup))
      for (const range of element.texts) ranges.push(range);
  };
  for (const token of tokens) {
    const parent = open.at(-1);
    const source = text.slice(token.start, token.end);
    if (token.kind === 'verbatim') ranges.push(token);
    if ('values' in token) for (const value of token.values) ranges.push(value);
    if (parent && token.kind === 'text') parent.texts.push(token);
    else if (parent && token.kind !== 'close') parent.hasMarkup = true;
    if (parent && ((token.kind === 'text' && /[^ \t\r\n]/.test(source)) || source.startsWith('<![CDATA[')))
      parent.hasText = true;
    if (token.kind === 'close') close(open.pop());
    if (token.kind === 'open') {
      const space = /\sxml:space\s*=\s*["'](\w+)/.exec(source)?.[1];
      const isPreserved = space ? space === 'preserve' : parent?.isPreserved === true;
      const isInline = parent !== undefined && (parent.hasText || parent.isInline);
      open.push({ isPreserved, isInline, texts: [], hasText: false, hasMarkup: false });
    }
  }
  open.forEach(close);
  return { ranges, isComplete: isComplete && open.length === 0, separators: findCommentEnds(text, tokens) };
}

/** The parts of an HTML page where a browser keeps white space: attribute values, `pre`, and strings in scripts. */
export function scanHtml(text: string): Literals {
  const { tokens, isComplete } = tokenize(text, true);
  const ranges: Range[] = [];
  let preformatted = 0;
  let lastOpened = '';
  for (const token of tokens) {
    if ('values' in token) {
      for (const value of token.values) ranges.push(value);
      if (token.name === 'pre') preformatted = Math.max(0, preformatted + (token.kind === 'close' ? -1 : 1));
      lastOpened = token.kind === 'open' ? token.name : '';
    } else if (lastOpened === 'script' || lastOpened === 'style') {
      const strings = text.slice(token.start, token.end).matchAll(/`(?:[^`\\]|\\[\s\S])*`|\\\r?\n[ \t]*/g);
      for (const { 0: string, index } of strings)
        ranges.push({ start: token.start + index, end: token.start + index + string.length });
    } else if (preformatted > 0 || token.kind === 'verbatim' || HTML_RAW_TEXT.test(lastOpened)) {
      ranges.push(token);
    }
  }
  return { ranges, isComplete, separators: findCommentEnds(text, tokens) };
}

function tokenize(text: string, isHtml: boolean): { tokens: Token[]; isComplete: boolean } {
  const tokens: Token[] = [];
  let isComplete = true;
  const findEnd = (closing: string, from: number): number => {
    const found = text.indexOf(closing, from);
    if (found < 0) isComplete = false;
    return found < 0 ? text.length : found + closing.length;
  };

  function readTag(start: number, [opening, slash, written = '']: RegExpExecArray): Token {
    const name = isHtml ? written.toLowerCase() : written;
    const isDeclaration = name.startsWith('!');
    const values: Range[] = [];
    let index = start + opening.length;
    // The declarations after the `[` of a DOCTYPE are read as tags of their own.
    while (index < text.length && text[index] !== '>' && !(isDeclaration && text[index] === '[')) {
      const character = text.charAt(index);
      const end = character === '"' || character === "'" ? findEnd(character, index + 1) : index + 1;
      if (end > index + 1) values.push({ start: index, end });
      index = end;
    }
    const isEmpty = isDeclaration || (!isHtml && text[index - 1] === '/');
    return { kind: slash ? 'close' : isEmpty ? 'empty' : 'open', name, values, start, end: index + 1 };
  }

  function readToken(start: number, previous: Token | undefined): Token {
    if (isHtml && previous?.kind === 'open' && HTML_RAW_TEXT.test(previous.name)) {
      const end = matchAt(new RegExp(`</${previous.name}`, 'gi'), text, start)?.index ?? text.length;
      return { kind: 'text', start, end };
    }
    const section = SECTIONS.find(([opening]) => text.startsWith(opening, start));
    if (section) return { kind: section[2], start, end: findEnd(section[1], start + section[0].length) };
    const tag = matchAt(TAG_START, text, start);
    if (tag) return readTag(start, tag);
    const next = text.indexOf('<', start + 1);
    return { kind: 'text', start, end: next < 0 ? text.length : next };
  }

  for (let start = 0; start < text.length; start = tokens.at(-1)?.end ?? text.length)
    tokens.push(readToken(start, tokens.at(-1)));
  return { tokens, isComplete };
}

/** The lines that close a comment which began on an earlier line. Without them, the comment would run on. */
function findCommentEnds(text: string, tokens: readonly Token[]): Set<number> {
  const lines = new Set<number>();
  let line = 1;
  let next = text.indexOf('\n');
  for (const { kind, end } of tokens) {
    const first = line;
    for (; next >= 0 && next < end; next = text.indexOf('\n', next + 1)) line += 1;
    if (kind === 'comment' && line > first) lines.add(line);
  }
  return lines;
}
