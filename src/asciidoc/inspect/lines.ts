import { type Span, spanOf } from '../../core/finding.js';
import { columnAt } from '../../text/lines.js';
import type { SourceLine } from '../source-line.js';
import type { ConversionRecorder } from './conversion-recorder.js';

export interface ManualLine extends SourceLine {
  readonly kind: 'prose' | 'code' | 'comment';
}

/** A piece of markup, at its place. `position` counts delivered lines from 1. */
export interface Occurrence {
  readonly match: RegExpExecArray;
  readonly place: Span;
  readonly position: number;
}

/** Asciidoctor drops blank lines and comments from lists and tables, so their blocks start later than it says. */
export const MAX_DRIFT = 500;

const PASSTHROUGH =
  /\+\+\+.*?\+\+\+|\+\+.+?\+\+|\$\$.*?\$\$|(?:pass|stem|latexmath|asciimath):[a-z,]*\[(?:\\\]|[^\]])*\]|(?<![\p{L}\p{N};:\\])\+\S(?:.*?\S)??\+(?![\p{L}\p{N}])/gu;

/** Tells the manual's prose from its code and its comments. */
export function classify(lines: readonly SourceLine[], recorder: ConversionRecorder): ManualLine[] {
  const isCode = new Uint8Array(lines.length);
  for (const block of recorder.verbatim) {
    const content: readonly string[] = block.lines;
    const offset = content.findIndex((line) => line.trim() !== '');
    const first = content[offset]?.trim();
    const start = Math.max(0, recorder.positionOf(block) - 1);
    const end = first === undefined ? 0 : Math.min(lines.length, start + MAX_DRIFT);
    for (let index = start; index < end; index++) {
      if (isCode[index] || !isSameCode(lines[index]?.text ?? '', first ?? '')) continue;
      isCode.fill(1, index, index + content.length - offset);
      break;
    }
  }

  let closing: string | undefined;
  const kindOf = (text: string, index: number): ManualLine['kind'] => {
    if (closing !== undefined) {
      if (text === closing) closing = undefined;
      return 'comment';
    }
    if (isCode[index]) return 'code';
    if (lines[index - 1]?.text === '[comment]') closing = text === '--' ? text : '';
    else if (!text.startsWith('//')) return 'prose';
    else if (/^\/{4,}$/.test(text)) closing = text;
    return closing !== undefined || text[2] !== '/' ? 'comment' : 'prose';
  };
  return lines.map(({ text, path, line }, index) => ({ text, path, line, kind: kindOf(text, index) }));
}

function isUnresolved(line: string, code: string): boolean {
  return line.startsWith('include::') && code.startsWith('Unresolved directive');
}

/** A block's lines may have lost their indentation or an escape, and had their tabs expanded. */
function isSameCode(line: string, code: string): boolean {
  const bare = (text: string): string => text.replace(/^\\|\s/g, '');
  return (
    line.trim() === code || (/^\\|\t/.test(line) && bare(line) === bare(code)) || isUnresolved(line, code)
  );
}

/** Each match in the prose that is neither escaped nor in a passthrough. */
export function occurrences(
  lines: readonly ManualLine[],
  pattern: RegExp,
  kind: ManualLine['kind'] = 'prose',
): Occurrence[] {
  const found: Occurrence[] = [];
  lines.forEach(({ text, path, line, kind: own }, index) => {
    if (own !== kind || text.search(pattern) < 0) return;
    const live = text.replace(PASSTHROUGH, (passed) => '\0'.repeat(passed.length));
    for (const match of text.matchAll(pattern)) {
      if (live[match.index] === '\0' || text[match.index - 1] === '\\') continue;
      const place = spanOf({ path, line, column: columnAt(text, match.index) }, match[0]);
      found.push({ match, place, position: index + 1 });
    }
  });
  return found;
}

/** The first occurrence that fits in a block that starts at `position`, or in the title and attributes above it. */
export function firstFrom(
  candidates: readonly Occurrence[],
  position: number,
  fits: (occurrence: Occurrence) => boolean = () => true,
): Occurrence | undefined {
  let [start, end] = [0, candidates.length];
  while (start < end) {
    const middle = (start + end) >> 1;
    if ((candidates[middle]?.position ?? 0) < position - 3) start = middle + 1;
    else end = middle;
  }
  return candidates
    .slice(start, start + MAX_DRIFT)
    .find((occurrence) => occurrence.position < position + MAX_DRIFT && fits(occurrence));
}
