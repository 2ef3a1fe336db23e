import type { SourceLine } from '../../asciidoc/source-line.js';
import { blank } from '../../text/lines.js';
import { withoutCodeCells } from './tables.js';
import type { Passage } from './words.js';

/** Attribute entries, block attributes and anchors, directives and fences. */
const SETTING = /^(?::!?[\w-]+!?:(?: .*)?|\[.*\]|(?:include|ifdef|ifndef|ifeval|endif)::.*\]|```[^`]*)$/;

/** Bounded, so that a mark with no partner costs little. */
const SPAN = '[^]{1,500}?';
const EDGE = '[\\p{L}\\p{N}]';

/** What a reader does not see as words, in the order that it is blanked out. */
const NOT_PROSE = [
  // Passthroughs and monospace.
  `\\+\\+\\+${SPAN}\\+\\+\\+|\\+\\+${SPAN}\\+\\+|\\$\\$${SPAN}\\$\\$|(?<!${EDGE})\\+(?=\\S)${SPAN}(?<=\\S)\\+(?!${EDGE})`,
  // The marks of curved quotes are backticks too.
  `(?<!${EDGE}|\`)["']\`(?=\\S)|(?<=[^\\s\`])\`["'](?!${EDGE})|(?<=${EDGE})\`'(?=${EDGE})`,
  `\`\`${SPAN}\`\`|\`(?=\\S)${SPAN}\``,
  // Macros that show none of their brackets, or show code; anchors; hidden index terms.
  `\\b(?:pass|stem|latexmath|asciimath|kbd|indexterm|anchor|icon|image|video|audio|toc):[^\\s[]{0,500}\\[[^\\]]{0,500}\\]`,
  `\\[\\[${SPAN}\\]\\]|\\(\\(\\(${SPAN}\\)\\)\\)`,
  // The targets of links and references, whose text stays, and their named attributes.
  `<<[^,>]{1,500}(?:,|>>)|\\b(?:https?|ftp|irc|file|link|mailto|xref|footnote|footnoteref|menu|btn|indexterm2):(?! )[^\\s[]*`,
  `(?<=[[,] ?)(?:role|window|id|opts|title|link|xrefstyle)=(?:"[^"]{0,500}"|[^,\\]]{0,500})`,
  // Roles, attribute references, and the marks of emphasis.
  `\\[[^\\][\\n]{1,100}\\](?=[#*_])|\\{[\\w:-]{1,100}\\}`,
  `(?<!${EDGE}|_)_+|(?<!_)_+(?!${EDGE}|_)`,
].map((source) => new RegExp(source, 'gu'));

/** Markup inside a word, which leaves fragments: caf&eacute;, **un**likely, ``Verb``s. */
const JOINT = /&#?\w{2,20};|(\*\*|##|__|``)\p{L}{1,50}\1(?=\p{L})|(?<=\p{L})(\*\*|##|__)\p{L}{1,50}\2/gu;

/** A manual's prose, paragraph by paragraph, since inline code may run over the end of a line. */
export function prosePassages(lines: readonly SourceLine[]): Passage[] {
  const paragraphs: { path: string; line: number; rows: string[] }[] = [];
  for (const { path, line, text } of withoutCodeCells(lines)) {
    const last = paragraphs.at(-1);
    if (SETTING.test(text)) continue;
    if (last?.path === path && last.line + last.rows.length === line) last.rows.push(text);
    else paragraphs.push({ path, line, rows: [text] });
  }
  return paragraphs.map(({ path, line, rows }) => ({ path, line, text: withoutMarkup(rows.join('\n')) }));
}

function withoutMarkup(paragraph: string): string {
  return NOT_PROSE.reduce((text, pattern) => text.replace(pattern, blank), paragraph.replace(JOINT, asCode));
}

/** A word with a digit in it is not checked. */
function asCode(text: string): string {
  return '0'.repeat(text.length);
}
