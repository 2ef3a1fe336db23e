import { isAsciiDoc } from '../../core/paths.js';
import { bareLines, withLineFeeds } from '../../text/lines.js';
import { agreesWithTag } from '../version.js';
import { DATE_SOURCE } from '../versions/dates.js';
import { versionSource } from '../versions/version-text.js';

// The outline of a changelog in Markdown or AsciiDoc. Line numbers in this folder count from 0.

export type Syntax = 'markdown' | 'asciidoc';

/** A heading, or a line that serves as one: `**Fixed**`, `.Fixed`, `Fixed::`. */
export interface Heading {
  readonly line: number;
  /** The first line after it. An underlined heading has two. */
  readonly bodyStart: number;
  /** The number of `#` or `=`. A line that only serves as a heading has the level Infinity. */
  readonly level: number;
  readonly title: string;
  /** What its line holds before and after the title. */
  readonly opening: string;
  readonly closing: string;
}

/** A piece of a title, with its index there. */
export interface Token {
  readonly text: string;
  readonly index: number;
}

export interface ReleaseTitle {
  readonly version?: Token;
  readonly date?: Token;
  readonly isUnreleased: boolean;
}

export interface Section extends ReleaseTitle {
  readonly heading: Heading;
  /** Its first line, which is that of an anchor if one comes before the heading. */
  readonly start: number;
  /** The line after its last content. Blank lines, comments and link definitions at its end are not content. */
  readonly end: number;
  readonly groups: readonly Heading[];
}

export interface Changelog {
  readonly path: string;
  readonly syntax: Syntax;
  readonly lines: readonly string[];
  /** Whether each line is outside code and comment blocks. */
  readonly isProse: readonly boolean[];
  readonly headings: readonly Heading[];
  readonly sections: readonly Section[];
  /** The line after the file's last content. */
  readonly end: number;
}

export const LINK_DEFINITION = /^ {0,3}\[([^\]^][^\]]*)\]: *(\S+)/;
export const LIST_ITEM = /^( *(?:[*+-]|\d*\.) +)\S/;

const ANCHOR = /^(?:\[\[.*\]\]|\[[#.%a-z][^\]]*\]|<a (?:name|id)=[^>]*>\s*(?:<\/a>)?)\s*$/;
const ADDRESS =
  /(?<=\])\([^\s)]*\)|(?:https?:\/\/|link:|\{[\w-]+\}\/)[^\s[\]()]*|\[\[[^\]]*\]\]|<a [^>]*>|\{#[^}]*\}/g;
const VERSION = new RegExp(
  `${versionSource([])}(?:[-+][A-Za-z][A-Za-z\\d]*(?:[.-][A-Za-z\\d]+)*)?|(?<=\\b[vV]|\\b(?:[Vv]ersion|[Rr]elease) )\\d+\\b|^\\d{1,3}(?= *(?:$|[-(]))`,
);
const UNRELEASED =
  /\b(?:unreleased|not yet released|not released|TB[AD])\b|^\W*(?:next|upcoming|in development)(?: (?:release|version|changes))?\W*$/i;
const GROUP_WORDS =
  /\b(?:breaking|features?|added|fix(?:e[sd])?|change[sd]|documentation|removed|deprecated|security|performance|reverts)\b/i;
const MAX_TITLE_LENGTH = 1000;

export function parseChangelog(path: string, text: string): Changelog {
  const lines = bareLines(withLineFeeds(text));
  const isMarkdown = /\.(?:md|mdx|mkd|mdown|markdown)$/i.test(path);
  const syntax = isAsciiDoc(path) || (!isMarkdown && /^={1,3} \S/m.test(text)) ? 'asciidoc' : 'markdown';
  const isProse = markProse(lines, syntax);
  const headings = lines.flatMap((_, line) => (isProse[line] && readHeading(lines, line, syntax)) || []);
  const outline = { lines, isProse, syntax } as const;
  const sections = findSections(outline, headings);
  return { ...outline, path, headings, sections, end: contentEnd(outline, 0, lines.length) };
}

export function findSection({ sections }: Changelog, tag: string): Section | undefined {
  return sections.find(({ version }) => version && agreesWithTag(version.text, tag));
}

/** The version and the date in a title. Undefined if it is not the title of a release. */
export function readReleaseTitle(title: string): ReleaseTitle | undefined {
  const hide = (text: string, token: Token | undefined): string =>
    token
      ? text.slice(0, token.index) +
        ' '.repeat(token.text.length) +
        text.slice(token.index + token.text.length)
      : text;
  const visible = hideAddresses(title.slice(0, MAX_TITLE_LENGTH));
  // "01.02.2020" looks like a version, and so does a version such as "2020.1.2" look like a date.
  const leadingDate = findToken(/^\d{1,2}\.\d{1,2}\.\d{4}(?=.*\d\.\d)/, visible);
  const version = findToken(VERSION, hide(visible, leadingDate));
  const date = findToken(new RegExp(DATE_SOURCE), hide(visible, version));
  const isUnreleased = UNRELEASED.test(visible) || /^.{4}-..-\D\D$/.test(date?.text ?? '');
  const wordsBefore =
    hide(visible, date)
      .slice(0, version?.index)
      .match(/\p{L}[\p{L}'’-]+/gu) ?? [];
  const isRelease = version
    ? wordsBefore.length <= 4 && !/\b(?:from|to)$/i.test(wordsBefore.join(' '))
    : isUnreleased;
  return isRelease ? { version, date: version && date, isUnreleased } : undefined;
}

/** The title with spaces in place of its addresses and anchors, which hold versions that readers do not see. */
export function hideAddresses(title: string): string {
  return title.replace(ADDRESS, (address) => ' '.repeat(address.length));
}

/** The line after the last content of a range. */
export function contentEnd({ lines, isProse, syntax }: Outline, start: number, limit: number): number {
  const comment = syntax === 'asciidoc' ? /^\/\/(?!\/\/$)/ : /^<!--.*-->$/;
  const isFiller = (line: number): boolean => {
    const text = lines[line]?.trim() ?? '';
    const isRule = /^(?:---+|\*\*\*+|''')$/.test(text) && !lines[line - 1]?.trim();
    return (
      text === '' || comment.test(text) || (isProse[line] === true && (isRule || LINK_DEFINITION.test(text)))
    );
  };
  let end = limit;
  while (end > start && isFiller(end - 1)) end--;
  return end;
}

type Outline = Pick<Changelog, 'lines' | 'isProse' | 'syntax'>;

function findToken(pattern: RegExp, text: string): Token | undefined {
  const match = pattern.exec(text);
  return match ? { text: match[0], index: match.index } : undefined;
}

function markProse(lines: readonly string[], syntax: Syntax): boolean[] {
  let isClosing: ((line: string) => boolean) | undefined;
  return lines.map((text, line) => {
    if (isClosing) {
      if (isClosing(text)) isClosing = undefined;
      return false;
    }
    const isUnderline = line > 0 && readHeading(lines, line - 1, syntax)?.bodyStart === line + 1;
    if (isUnderline) return false;
    isClosing = openBlock(text, line, syntax);
    return isClosing === undefined;
  });
}

/** If the line opens a code block, a comment or front matter, the test for the line that closes it. */
function openBlock(text: string, line: number, syntax: Syntax): ((line: string) => boolean) | undefined {
  const fence = /^\s*(`{3,}(?!.*`)|~{3,})/.exec(text)?.[1];
  if (line === 0 && text === '---') return (other) => other === '---';
  if (syntax === 'markdown' && /^\s*<!--(?!.*-->)/.test(text)) return (other) => other.includes('-->');
  if (fence && (syntax === 'markdown' || fence === '```'))
    return (other) => other.trim().startsWith(fence) && /^(?:`+|~+)$/.test(other.trim());
  if (syntax === 'asciidoc' && /^([-./+=*_])\1{3,}\s*$/.test(text))
    return (other) => other.trimEnd() === text.trimEnd();
  return undefined;
}

function readHeading(lines: readonly string[], line: number, syntax: Syntax): Heading | undefined {
  const text = lines[line]?.trimEnd() ?? '';
  if (text === '' || text.length > MAX_TITLE_LENGTH) return undefined;
  const single = { line, bodyStart: line + 1 };
  const marked =
    syntax === 'asciidoc' ? /^((={1,6}|#{1,6}) +)(\S.*?)( +\2|)$/ : /^( {0,3}(#{1,6}) +)(\S.*?)( +#+|)$/;
  const [, opening, marks, title, closing] = marked.exec(text) ?? [];
  if (opening && marks && title)
    return { ...single, level: marks.length, title, opening, closing: closing ?? '' };

  const level = underlineLevel(text, lines[line + 1]?.trimEnd() ?? '', syntax);
  if (level) return { line, bodyStart: line + 2, level, title: text, opening: '', closing: '' };

  const label =
    /^(\*\*|__|\*)(\w[^*_]{0,40}?)(:?\1:?)$/.exec(text) ??
    (syntax === 'asciidoc'
      ? (/^(\.)(\w.{0,40})()$/.exec(text) ?? /^()(\w[\w /&-]{0,40})(::)$/.exec(text))
      : null);
  if (!label) return undefined;
  return {
    ...single,
    level: Infinity,
    opening: label[1] ?? '',
    title: label[2] ?? '',
    closing: label[3] ?? '',
  };
}

function underlineLevel(title: string, underline: string, syntax: Syntax): number {
  if (
    !/^([=~^-])\1+$/.test(underline) ||
    LIST_ITEM.test(title) ||
    /^(?:[\s.+>]|\[[^\]]*\]$(?<!released\]))/i.test(title)
  )
    return 0;
  if (syntax === 'asciidoc' && (Math.abs(title.length - underline.length) > 1 || !/\w/.test(title))) return 0;
  return (syntax === 'asciidoc' ? '=-~^' : '=-').indexOf(underline.charAt(0)) + 1;
}

function findSections(outline: Outline, headings: readonly Heading[]): Section[] {
  const found: { heading: Heading; title: ReleaseTitle; groups: Heading[]; next?: Heading }[] = [];
  for (const heading of headings) {
    const open = found.at(-1)?.next ? undefined : found.at(-1);
    const isDeeper = open !== undefined && heading.level > open.heading.level;
    const isDocumentTitle =
      heading === headings[0] &&
      heading.level === 1 &&
      (outline.syntax === 'asciidoc' || /change|history|news|notes/i.test(heading.title));
    const title = heading.level === Infinity || isDocumentTitle ? undefined : readReleaseTitle(heading.title);
    // Some tools give patch releases a deeper heading, at the level of the groups.
    const isRelease = title && (!isDeeper || (title.version && title.date));
    const isGroup = isDeeper || (heading.level === open?.heading.level && GROUP_WORDS.test(heading.title));
    if (open && !isRelease && isGroup) open.groups.push(heading);
    else if (open) open.next = heading;
    if (isRelease) found.push({ heading, title, groups: [] });
  }
  return found.map(({ heading, title, groups, next }) => ({
    ...title,
    heading,
    groups,
    start: headingStart(outline.lines, heading),
    end: contentEnd(
      outline,
      heading.bodyStart,
      next ? headingStart(outline.lines, next) : outline.lines.length,
    ),
  }));
}

/** The first of the anchors and attribute lines that belong to a heading. */
export function headingStart(lines: readonly string[], { line }: Heading): number {
  let start = line;
  for (let above = line - 1; above >= 0 && above >= start - 2; above--) {
    if (ANCHOR.test(lines[above] ?? '')) start = above;
    else if (lines[above]?.trim()) break;
  }
  return start;
}
