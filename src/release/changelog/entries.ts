import { groupBy } from '../../core/collections.js';
import { inlineCode, inlineText } from '../../core/markdown.js';
import { printable, shortened } from '../../core/printable.js';
import { count } from '../../core/words.js';
import type { ChangeKind, CommittedChange } from '../commits.js';
import { listChangedSections, type ManualChanges } from '../manual-changes.js';
import type { Syntax } from './parse.js';

// The list items of a changelog section. Text from commits and manuals stays text in both syntaxes.

export type GroupKind = Exclude<ChangeKind, 'housekeeping'> | 'manuals';

export interface Entry {
  readonly group: GroupKind;
  readonly text: string;
  /** The items of a nested list. */
  readonly details: readonly string[];
}

const MAX_TITLE = 200;
const MAX_NOTE = 1000;
const MAX_ENTRIES_IN_GROUP = 200;
const SHORT_ID_LENGTH = 7;

export function shortId({ commit }: CommittedChange): string {
  return commit.slice(0, SHORT_ID_LENGTH);
}

/** Changes with the same words share an entry. */
export function entriesForChanges(changes: readonly CommittedChange[], syntax: Syntax): Entry[] {
  const groupOf = ({ kind }: CommittedChange): GroupKind => (kind === 'housekeeping' ? 'other' : kind);
  return [...groupBy(changes, groupOf)].flatMap(([group, members]) => {
    const entries = [...groupBy(members, ({ scope, description }) => `${scope} ${description}`).values()].map(
      (same): Entry => ({
        group,
        text: describeChange(same, syntax),
        details: same.flatMap(({ breakingNote }) =>
          breakingNote ? escapeText(shortened(breakingNote, MAX_NOTE), syntax) : [],
        ),
      }),
    );
    const rest = entries.length - MAX_ENTRIES_IN_GROUP;
    if (rest <= 0) return entries;
    return [
      ...entries.slice(0, MAX_ENTRIES_IN_GROUP),
      { group, text: `and ${count(rest, 'earlier change')}`, details: [] },
    ];
  });
}

export function entriesForManuals(manuals: readonly ManualChanges[], syntax: Syntax): Entry[] {
  return manuals.slice(0, MAX_ENTRIES_IN_GROUP).map((manual) => ({
    group: 'manuals',
    text: code(manual.source, syntax) + manual.label,
    details: listChangedSections(manual, (title) => escapeText(title, syntax)),
  }));
}

function describeChange(same: readonly CommittedChange[], syntax: Syntax): string {
  const { scope, description = '' } = same[0] ?? {};
  const bold = syntax === 'asciidoc' ? '*' : '**';
  const pulls = [...new Set(same.flatMap(({ pull }) => pull ?? []))];
  return [
    ...(scope ? [`${bold}${escapeText(shortened(scope, MAX_TITLE), syntax)}:${bold}`] : []),
    escapeText(shortened(description, MAX_TITLE), syntax),
    // In AsciiDoc, two # in a line would mark the text between them.
    ...pulls.map((pull) => `(${syntax === 'asciidoc' && pulls.length > 1 ? `++${pull}++` : pull})`),
    `(${same.slice(0, 5).map(shortId).join(', ')})`,
  ].join(' ');
}

/** People write `code` in commit messages, so that alone keeps its meaning. */
function escapeText(text: string, syntax: Syntax): string {
  const line = text.trim().replace(/\s+/g, ' ');
  const escapeWords = syntax === 'asciidoc' ? asciiDocText : inlineText;
  return line
    .split(/(?<=^|[ (])`([^` ](?:[^`]*[^` ])?)`(?=$|[ ).,;:!?])/)
    .map((part, index) => (index % 2 ? code(part, syntax) : part.replace(/\S(?:.*\S)?/s, escapeWords)))
    .join('');
}

function code(text: string, syntax: Syntax): string {
  if (syntax === 'markdown') return inlineCode(text);
  return `\`${escapeAsciiDoc(text)}\``;
}

/** A release's notes are made from the section, and on GitHub such a word would notify or link unless it is code. */
function asciiDocText(text: string): string {
  return text.replace(/\S+/g, (word) =>
    /@\w|#\d|:\/\/|www\./.test(word) ? code(word, 'asciidoc') : escapeAsciiDoc(word),
  );
}

/** What could start markup, a replacement, a link or a description list. */
const ASCIIDOC_MARKUP =
  /[*`#^~{}[\]<>&|\\+@]|(?<![\p{L}\d])_|_(?![\p{L}\d])|--|\.\.\.|::|;;|:\/\/|\(\(|\)\)|\((?:C|R|TM)\)/u;

function escapeAsciiDoc(text: string): string {
  const escaped = text.replace(/\S+/g, (word) => {
    if (!ASCIIDOC_MARKUP.test(word)) return word;
    // A passthrough cannot hold its own delimiter, and a backslash or a bracket next to one changes its meaning.
    if (!/[+\\[\]`]|::|;;/.test(word)) return `++${word}++`;
    return word.replace(
      /[^\p{L}\d/,'"!?%=\u0080-\u{10ffff}]/gu,
      (character) => `&#${character.codePointAt(0)};`,
    );
  });
  return printable(escaped);
}
