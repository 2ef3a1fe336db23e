import type { Run } from '../plain/blocks.js';
import { wrap } from '../plain/wrap.js';

/** Signs that roff would act on, or would set as something that cannot be pasted into a shell. */
const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\(rs',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '`': '\\(ga',
  '^': '\\(ha',
  '~': '\\(ti',
  '\u00a0': '\\~',
  '\t': '    ',
};

/** mandoc counts a line's bytes once it has turned each non-ASCII letter into `\[uXXXX]`. */
const sizeOf = (text: string): number => text.length + 8 * (text.match(/[^ -~]/g)?.length ?? 0);

export function escaped(text: string): string {
  return text.replace(/[\\\-'"`^~\u00a0]|[^\P{Cc}\n]/gu, (sign) => ESCAPES[sign] ?? '');
}

/** An argument of a macro. */
export function quoted(text: string): string {
  return `"${escaped(text.replace(/\s+/g, ' '))}"`;
}

/** A line that cannot be taken for a request, for the end of a table's cell, or for a blank line. */
export function guarded(line: string): string {
  return /^(?:$|\.|T\})/.test(line) ? `\\&${line}` : line;
}

/** Runs as roff source. Each list of lines is what lies between two line breaks. */
export function textLines(runs: readonly Run[]): string[][] {
  let source = '';
  let font = 'R';
  for (const { text, bold, italic } of [...runs, { text: '' }]) {
    const wanted = text === '\n' ? 'R' : (bold ? 'B' : '') + (italic ? 'I' : '') || 'R';
    if (wanted !== font) source += wanted.length > 1 ? `\\f(${wanted}` : `\\f${wanted}`;
    font = wanted;
    source += escaped(text);
  }
  return source.split('\n').map((line) => wrap(line.split(/(?<= )/), 76, sizeOf).map(guarded));
}
