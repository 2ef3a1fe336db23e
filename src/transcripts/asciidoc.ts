import type { TranscriptEntry } from '../config/keys/transcripts.js';
import { bareLines } from '../text/lines.js';
import { markerOn, markerText } from '../text/markers.js';

type Style = Pick<TranscriptEntry, 'prompt' | 'comment' | 'typeset'>;

/**
 * What AsciiDoc would take for markup. Each match is written as a numeric character reference, which no
 * substitution looks into. Named ones would not do: Asciidoctor finds a cross-reference in `&lt;&lt;a&gt;&gt;`.
 */
const MARKUP = new RegExp(
  [
    /[&<>*_`#^~+[\]{}\\|@;]/,
    // Apostrophes, dashes, ellipses and (C), which would be typeset; index terms, macros and passthroughs.
    /(?<=[^ ])'(?=[^ ])|-(?=-)|\.(?=\.)|\((?=\(|C\)|R\)|TM\))|:(?=[^ ])|\$(?=\$)/,
    // Whatever could end a line or be trimmed from one. HTML reads references to U+0080 to U+009F as Windows-1252.
    /[^\P{Cc}\x80-\x9f]|[^\S ]/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** The start of a line that could open a block, a list or an admonition. */
const BLOCK_START = /^(?:[ !"$%',\-./:=?•]|[a-z\d](?=[a-z\d]*[.):](?: |$)))/i;

/** Spaces that a browser would drop or join. */
const SIGNIFICANT_SPACE = /^ +[^ ]|[^ ] {2,}[^ ]|\t/;

/** A transcript as AsciiDoc paragraphs. Unless it is to be typeset, they show every character as it was printed. */
export function toAsciiDoc(transcript: string, style: Style): string {
  const lines = bareLines(transcript);
  const markers = lines.map((line) => markerIn(line, style));
  const isShown = (line: string, index: number): boolean => line !== '' && !markers[index];
  const [first, last] = [lines.findIndex(isShown), lines.findLastIndex(isShown)];

  return lines
    .map((line, index) => {
      if (markers[index]) return `// ${markers[index]}\n`;
      if (line !== '') return `${lineAsAsciiDoc(line, style, lines[index + 1] !== '')}\n`;
      // One blank line ends a paragraph. Each further one needs a break of its own.
      return index > first && index < last && lines[index - 1] === '' ? '{empty} +\n' : '\n';
    })
    .join('');
}

/** The marker on a prompt line that holds nothing else. */
export function markerIn(line: string, { prompt, comment }: Style): string | undefined {
  const typed = line.startsWith(prompt) ? line.slice(prompt.length).trim() : '';
  const remark = typed.startsWith(comment) ? typed.slice(comment.length).trim() : '';
  const marker = markerOn(remark, 1);
  return marker && markerText(marker) === remark ? remark : undefined;
}

function lineAsAsciiDoc(line: string, style: Style, needsBreak: boolean): string {
  const markup = line.startsWith(style.prompt) ? promptLine(line, style) : span(typesetText(line, style), []);
  const safe = markup.replace(BLOCK_START, reference).replace(/ $/, reference);
  return needsBreak ? `${safe} +` : safe;
}

/** Under `typeset`, apostrophes, dashes and ellipses are as Asciidoctor sets them in prose. */
function typesetText(text: string, { typeset }: Style): string {
  if (!typeset) return text;
  return text
    .replace(/(?<=[\p{L}\p{N}])'(?=\p{L})/gu, '’')
    .replace(/(?:^| )--(?: |$)/g, '\u2009—\u2009')
    .replace(/(?<=[\p{L}\p{N}_])--(?=[\p{L}\p{N}_])/gu, '—\u200b')
    .replaceAll('...', '…\u200b');
}

function promptLine(line: string, style: Style): string {
  const { prompt, comment } = style;
  const typed = line.slice(prompt.length);
  const split = typed.includes(comment) ? typed.indexOf(comment) : typed.length;
  const command = typed.slice(0, split).trim();
  const start = command ? typed.indexOf(command) : split;
  return [
    escapeText(prompt),
    gap(typed.slice(0, start)),
    command && `${rolesFor(command, [])}__${escapeText(typesetText(command, style))}__`,
    gap(typed.slice(start + command.length, split)),
    split < typed.length
      ? span(comment + typesetText(typed.slice(split + comment.length), style), ['comment'])
      : '',
  ].join('');
}

/** The white space on either side of a command. */
function gap(text: string): string {
  return / {2}|\t/.test(text) ? `[.pre-wrap]##${escapeText(text)}##` : escapeText(text);
}

function span(text: string, roles: readonly string[]): string {
  const list = rolesFor(text, roles);
  return list ? `${list}##${escapeText(text)}##` : escapeText(text);
}

/** Asciidoctor's own role `pre-wrap` keeps spaces in sight without turning them into other characters. */
function rolesFor(text: string, roles: readonly string[]): string {
  const all = SIGNIFICANT_SPACE.test(text) ? [...roles, 'pre-wrap'] : roles;
  return all.length > 0 ? `[.${all.join('.')}]` : '';
}

function escapeText(text: string): string {
  // HTML has no way to hold a NUL.
  return text.replaceAll('\0', '\ufffd').replace(MARKUP, reference);
}

/** Asciidoctor knows a reference only by two digits or more. */
function reference(character: string): string {
  return `&#${String(character.codePointAt(0)).padStart(2, '0')};`;
}
