// The table syntax of AsciiDoc 8.2, which starts with a ruler such as `-----`----- or `20`30~~~~.
import type { SourceLine } from '../../source-line.js';

interface Column {
  /** Asciidoctor's sign for the alignment. */
  readonly align: string;
  readonly width: number;
}

export interface Ruler {
  /** The character of the ruler and of the lines below the header, the body and the footer. */
  readonly fill: string;
  readonly format: string;
  readonly separator: string;
  readonly columns: readonly Column[];
  /** In per cent of the page. */
  readonly width: number | undefined;
}

const ALIGNMENTS: Readonly<Record<string, string>> = { '`': '<', '.': '^', "'": '>' };
const FORMATS: Readonly<Record<string, string>> = { '-': 'fixed', '~': 'csv', _: 'dsv' };
/** AsciiDoc.py's `textwidth`: a fixed table of this many characters is as wide as the page. */
const TEXT_WIDTH = 70;

export function readRuler(text: string, attributes: ReadonlyMap<string, string>): Ruler | undefined {
  const [, stops = '', fill = '', scale] = /^([`.'](?:[-~_`.'\d]*)([-~_]))([\d.]*)$/.exec(text) ?? [];
  if (!fill) return undefined;
  const parts = stops.match(/[`.'][^`.']*/g) ?? [];
  const shape = new RegExp(`^.(?:\\d*|${fill}*)$`);
  const isRuler = parts.every((part, index) =>
    shape.test(index === parts.length - 1 ? part.replace(/[-~_]+$/, '') : part),
  );
  if (!isRuler) return undefined;

  const isNumeric = stops[1] !== fill || parts.length === 1;
  let previous = 1;
  const columns = parts.map((part) => {
    previous = isNumeric ? Number.parseInt(part.slice(1), 10) || previous : part.length;
    return { align: ALIGNMENTS[part.charAt(0)] ?? '<', width: previous };
  });
  const format = attributes.get('format') ?? FORMATS[fill] ?? 'fixed';
  const total = columns.reduce((sum, { width }) => sum + width, 0);
  const given = Number(scale) > 1 ? Number(scale) : Number(scale) * 100;
  const width = given || (format === 'fixed' ? (100 * total) / TEXT_WIDTH : undefined);
  const separator = (attributes.get('separator') ?? ':').replace('\\t', '\t');
  return { fill, format, separator, columns, width: width && Math.min(100, Math.ceil(width)) };
}

export function isUnderline(text: string, { fill }: Ruler): boolean {
  return text.length >= 3 && text === fill.repeat(text.length);
}

/** The attribute list of the same table in today's syntax. `parts` counts its header, body and footer. */
export function tableAttributes({ columns, width }: Ruler, parts: number): string {
  const options = [parts > 1 ? 'header' : 'noheader', ...(parts > 2 ? ['footer'] : [])];
  const cols = columns.map((column) => column.align + column.width);
  const size = width ? `,width="${width}%"` : '';
  return `[format="psv",separator="|",cols="${cols.join(',')}",options="${options.join(',')}"${size}]`;
}

/** Rows in today's syntax. A row that is written on several lines has the origin of the first. */
export function translateRows(lines: readonly SourceLine[], ruler: Ruler): SourceLine[] {
  return joinContinued(lines, ruler).flatMap((row) => {
    if (row.text.trim() === '') return [];
    const values = splitRow(row.text, ruler);
    const cells = ruler.columns.map((_, index) => (values[index] ?? '').trim().replaceAll('|', '\\|'));
    const text = cells.map((cell) => `|${cell.replaceAll('\n', ' +\n')}`).join(' ');
    return text.split('\n').map((part) => ({ ...row, text: part }));
  });
}

/** A row goes on after a final backslash, and in CSV also within quotes. */
function joinContinued(lines: readonly SourceLine[], { format }: Ruler): SourceLine[] {
  const rows: SourceLine[] = [];
  let isQuoted = false;
  let isContinued = false;
  for (const line of lines) {
    const start = isQuoted || isContinued ? rows.pop() : undefined;
    const before = start ? start.text + (isContinued ? '' : '\n') : '';
    isContinued = line.text.endsWith('\\');
    if (format === 'csv' && line.text.split('"').length % 2 === 0) isQuoted = !isQuoted;
    rows.push({ ...(start ?? line), text: before + line.text.replace(/\\$/, '') });
  }
  return rows;
}

function splitRow(text: string, { format, separator, columns }: Ruler): string[] {
  if (format === 'dsv') return text.split(separator).map((value) => value.replaceAll('\\n', '\n'));
  if (format === 'csv') {
    const values = `,${text}`.matchAll(/, *(?:"((?:[^"]|"")*)")?([^,]*)/g);
    return Array.from(values, ([, quoted = '', bare]) => quoted.replaceAll('""', '"') + bare);
  }
  const characters = [...text];
  return columns.map(({ width }, index) =>
    characters.splice(0, index === columns.length - 1 ? characters.length : width).join(''),
  );
}
