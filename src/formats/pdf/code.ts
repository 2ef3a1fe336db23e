import type { CodeLine } from '../../highlight/highlighter.js';
import { integerOf } from '../node-attributes.js';
import { inset, type PdfContext } from './context.js';
import { piecesOf } from './pieces.js';
import { type Piece, printable, renderPiece } from './prose.js';
import { type Code, call, colour, sequence } from './typst.js';
import { insertBreakPoints } from './word-breaks.js';

interface RenderedLine {
  readonly code: Code;
  /** Roughly how many lines it takes on the page. */
  readonly height: number;
}

/** A block of up to this many lines moves to the next page whole. */
const KEPT_TOGETHER = 8;

/** A listing or literal block, from its converted content. */
export function renderCode(html: string, outer: PdfContext): Code {
  const theme = outer.highlighter.themeOf(outer.node);
  const pieces = piecesOf(html, { ...outer, theme });
  const { lines } = outer.highlighter.layOut(outer.node, pieces);
  const isNumbered = lines.some(({ number }) => number !== undefined);
  const context = { ...inset(outer, paddingOf(outer) + (isNumbered ? 2.5 : 0)), theme };
  const rendered = lines.map((line) => renderLine(line, context));
  const rows = lines.map(({ number, highlighted }, index) => [
    number,
    highlighted ? colour(theme.highlightedLine) : undefined,
    rendered[index]?.code,
  ]);
  const hasRows = isNumbered || lines.some(({ highlighted }) => highlighted);
  const body = hasRows ? call('code-rows', [colour(theme.lineNumber), ...rows]) : joinLines(rendered);
  return call('listing', [body], {
    background: colour(theme.background),
    color: colour(theme.color),
    border: colour(theme.border),
    plain: theme.name === 'default',
    breakable: rendered.reduce((sum, { height }) => sum + height, 0) > KEPT_TOGETHER,
  });
}

/** The room at both sides of the code together, in ems. */
function paddingOf({ pdfTheme, page }: PdfContext): number {
  const sides = pdfTheme?.style['code-padding'];
  return Array.isArray(sides) ? (sides[1] + sides[3]) / page.fontSize : 1.5;
}

/** Lines that fit share a paragraph, which Typst sets much faster than one for each. */
function joinLines(lines: readonly RenderedLine[]): Code {
  const parts = lines.flatMap(({ code, height }, index) => {
    const follows = height === 1 && lines[index - 1]?.height === 1;
    return follows ? ['\n', code] : [code];
  });
  return sequence([...parts, call('parbreak', [])]);
}

function renderLine({ runs }: CodeLine<Piece>, context: PdfContext): RenderedLine {
  const texts = expandTabs(
    runs.map(({ text }) => printable(text)),
    integerOf(context.node.document, 'tabsize') || 4,
  );
  const whole = texts.join('');
  context.draft.record(`${whole}\n`, context.node);
  const columns = Math.max(
    4,
    Math.floor(context.width / (context.page.codeAdvance * context.page.codeScale * context.page.fontSize)),
  );
  const indent = Math.min(whole.length - whole.trimStart().length + 2, Math.floor(columns / 2));
  // A word may span several tokens, so in a line that holds a long one every token may break.
  const hasLongWord = whole.split(' ').some((word) => word.length > columns - indent);
  const parts = runs.map(({ piece, kind }, index) => {
    const text = texts[index] ?? '';
    return renderPiece(
      piece,
      hasLongWord ? insertBreakPoints(text, () => true) : sequence([text]),
      context,
      kind && context.theme?.tokens[kind],
    );
  });
  const width = whole.length + 3 * runs.filter(({ piece }) => piece.object).length;
  const code = sequence(whole === '' ? [...parts, ' '] : parts);
  if (width <= columns) return { code, height: 1 };
  return {
    code: call('long-line', [indent, code]),
    height: 1 + Math.ceil((width - columns) / (columns - indent)),
  };
}

function expandTabs(texts: readonly string[], tabSize: number): string[] {
  const size = Math.min(Math.max(tabSize, 1), 16);
  let column = 0;
  return texts.map((text) =>
    text.replace(/[^\t]+|\t/g, (part) => {
      const expanded = part === '\t' ? ' '.repeat(size - (column % size)) : part;
      column += expanded.length;
      return expanded;
    }),
  );
}
