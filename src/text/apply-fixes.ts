import { groupBy } from '../core/collections.js';
import type { Fix } from '../core/finding.js';
import { type Decoded, encode } from './decode.js';
import { renameOwnEncoding } from './decode-file.js';
import { isWide, UTF_8, UTF_8_BOM } from './encodings.js';
import { indexAt, splitLines, withoutLineEnd } from './lines.js';

type Replacement = Extract<Fix, { kind: 'replace' }>;

/** A file with its fixes applied, in its own encoding unless one of them changes that. Undefined where a character would be lost. */
export function applyFixes(
  path: string,
  file: Decoded,
  fixes: readonly Fix[],
): { text: string; bytes: Buffer | undefined; skipped: Fix[] } {
  const skipped: Fix[] = [];
  const byLine = groupBy(
    fixes.filter((fix) => fix.kind === 'replace'),
    ({ line }) => line,
  );
  const lines = file.text.includes('\n') ? splitLines(file.text) : file.text.split(/(?<=\r)/);
  skipped.push(...[...byLine].flatMap(([line, lineFixes]) => (line > lines.length ? lineFixes : [])));
  let text = lines.map((line, index) => replaceIn(line, byLine.get(index + 1) ?? [], skipped)).join('');

  let { encoding, bom } = file;
  for (const fix of fixes) {
    if (fix.kind === 'final-newline')
      text = fix.present ? withFinalLineEnd(text) : text.replace(/(?<![\r\n])[\r\n]+$/, '');
    if (fix.kind === 'recode')
      [encoding, bom] = [fix.to === UTF_8_BOM ? UTF_8 : fix.to, fix.to === UTF_8_BOM || isWide(fix.to)];
  }
  if (fixes.some(({ kind }) => kind === 'recode')) text = renameOwnEncoding(path, text, encoding);
  for (const fix of fixes) if (fix.kind === 'line-ends') text = text.replace(/\r\n?|\n/g, fix.to);
  return { text, bytes: encode({ text, encoding, bom }), skipped };
}

/** From right to left, so that each column still holds. */
function replaceIn(whole: string, fixes: readonly Replacement[], skipped: Fix[]): string {
  let line = withoutLineEnd(whole);
  const end = whole.slice(line.length);
  for (const fix of fixes.toSorted((a, b) => b.column - a.column)) {
    const exact = indexAt(line, fix.column);
    // In a table cell or a one-line conditional, a directive starts further right than its finding knows.
    const isElsewhere = fix.from.trim() !== '' && line.split(fix.from).length === 2;
    const index = line.startsWith(fix.from, exact) ? exact : isElsewhere ? line.indexOf(fix.from) : -1;
    if (index < 0) skipped.push(fix);
    else line = line.slice(0, index) + fix.to + line.slice(index + fix.from.length);
  }
  return line + end;
}

function withFinalLineEnd(text: string): string {
  return text === '' || /[\r\n]/.test(text.slice(-1)) ? text : text + (/\r\n?|\n/.exec(text)?.[0] ?? '\n');
}
