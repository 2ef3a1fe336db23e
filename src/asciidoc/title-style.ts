import type { SourceLine } from './source-line.js';

const MAY_PRECEDE_TITLE = /^(?:$|\/\/|:!?\w[^:]*:|\[.*\]$)/;
/** A block style, as in `[appendix]`. `discrete` and `float` make a heading that is no title at all. */
const STYLE = /^\[(?!discrete\b|float\b)[a-z][\w-]*(?=[\]#.%,])/i;

/** Ruby Asciidoctor passes over a style above a document's title. Asciidoctor.js would take the title for a part. */
export function withoutTitleStyle(lines: readonly SourceLine[]): readonly SourceLine[] {
  const title = lines.findIndex(({ text }) => !MAY_PRECEDE_TITLE.test(text.trimEnd()));
  if (!/^=[ \t]+\S/.test(lines[title]?.text ?? '')) return lines;
  if (!lines.slice(0, title).some(({ text }) => STYLE.test(text))) return lines;
  return lines.map((line, index) =>
    index < title ? { ...line, text: line.text.replace(STYLE, '[') } : line,
  );
}
