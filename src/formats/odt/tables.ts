import { groupBy } from '../../core/collections.js';
import type { Block, Cell, Side, Table } from '../document/model.js';
import type { Slot } from '../table-grid.js';
import { type OdtContext, paragraph } from './context.js';
import { type Attributes, points, tag } from './xml.js';

export type BlockWriter = (blocks: readonly Block[], context: OdtContext) => string;

const LINE = '0.5pt solid #a0a4a8';
const PADDING = 4;
const BOX_PADDING = 7;

const BOXES = {
  example: { 'fo:border': '0.5pt solid #b0b4b8' },
  sidebar: { 'fo:border': '0.5pt solid #dcdde0', 'fo:background-color': '#f3f3f2' },
  admonition: { 'fo:border-left': '2.5pt solid #2156a5', 'fo:background-color': '#f5f8fc' },
};

function styleFor(family: string, properties: Attributes, { state }: OdtContext): string {
  return state.automaticStyle(
    'style:style',
    { 'style:family': family },
    tag(`style:${family}-properties`, properties),
  );
}

function inCell(width: number, context: OdtContext): OdtContext {
  return {
    ...context,
    width: Math.max(width, 20),
    indent: 0,
    listDepth: 0,
    align: undefined,
    isInTable: true,
  };
}

/** A cell must end with a paragraph. */
function cellContent(xml: string, context: OdtContext): string {
  return xml === '' || xml.endsWith('</table:table>\n')
    ? xml + paragraph('Table Contents', '', context)
    : xml;
}

function tableElement(
  widths: readonly number[],
  align: Side | undefined,
  rows: string,
  context: OdtContext,
): string {
  const width = widths.reduce((sum, column) => sum + column, 0);
  const spare = context.width - context.indent - width;
  const left = context.indent + { left: 0, center: spare / 2, right: spare }[align ?? 'left'];
  const properties = {
    'style:width': points(width),
    'table:align': 'left',
    'fo:margin-left': points(left),
    'fo:margin-top': '2pt',
    'fo:margin-bottom': '9pt',
    'table:border-model': 'collapsing',
  };
  const columns = widths.map((column) =>
    tag('table:table-column', {
      'table:style-name': styleFor(
        'table-column',
        { 'style:column-width': points(Math.max(column, 1)) },
        context,
      ),
    }),
  );
  const attributes = {
    'table:name': context.state.nextName('Table'),
    'table:style-name': styleFor('table', properties, context),
  };
  return `${tag('table:table', attributes, `${columns.join('')}\n${rows}`)}\n`;
}

/** A box is a table of one cell, since that can hold any block and break across pages. */
export function writeFramed(
  variant: keyof typeof BOXES,
  write: (inner: OdtContext) => string,
  context: OdtContext,
): string {
  const width = context.width - context.indent;
  const inner = { ...inCell(width - 2 * BOX_PADDING, context), textStyle: 'Text body' };
  const padding = {
    'fo:padding-top': '6pt',
    'fo:padding-bottom': '0pt',
    'fo:padding-left': points(BOX_PADDING),
    'fo:padding-right': points(BOX_PADDING),
  };
  const style = styleFor('table-cell', { ...BOXES[variant], ...padding }, context);
  const cell = tag('table:table-cell', { 'table:style-name': style }, cellContent(write(inner), inner));
  return tableElement([width], 'left', tag('table:table-row', {}, cell), context);
}

export function writeTable(table: Block & Table, context: OdtContext, writeBlocks: BlockWriter): string {
  if (table.slots.length === 0) return '';
  const widths = table.columns.map((share) => share * table.width * (context.width - context.indent));
  const slotsByRow = groupBy(table.slots, ({ y }) => y);
  const rows = Array.from({ length: table.rowCount }, (_, y) => {
    const cells = widths.map(() => '<table:covered-table-cell/>');
    for (const slot of slotsByRow.get(y) ?? []) {
      const width = widths.slice(slot.x, slot.x + slot.colspan).reduce((sum, column) => sum + column, 0);
      cells[slot.x] = writeCell(slot, table, inCell(width - 2 * PADDING, context), writeBlocks);
    }
    return `${tag('table:table-row', {}, cells.join(''))}\n`;
  });
  const head = rows.slice(0, table.headRows).join('');
  const body = rows.slice(table.headRows).join('');
  return tableElement(
    widths,
    table.align,
    (head && tag('table:table-header-rows', {}, head)) + body,
    context,
  );
}

function writeCell(slot: Slot<Cell>, table: Table, outer: OdtContext, writeBlocks: BlockWriter): string {
  const { cell, x, y, colspan, rowspan } = slot;
  const { lines, columns, rowCount, headRows } = table;
  const line = (isDrawn: boolean): string => (isDrawn ? LINE : 'none');
  const lineAbove = (row: number): string =>
    line(row === 0 || row === rowCount ? lines.ends : lines.rows || row === headRows);
  const lineBefore = (column: number): string =>
    line(column === 0 || column === columns.length ? lines.sides : lines.columns);
  const properties = {
    'fo:border-top': lineAbove(y),
    'fo:border-bottom': lineAbove(y + rowspan),
    'fo:border-left': lineBefore(x),
    'fo:border-right': lineBefore(x + colspan),
    'fo:padding': points(PADDING),
    'fo:background-color': cell?.isHeader ? '#f3f3f4' : undefined,
    'style:vertical-align': cell?.verticalAlign,
  };
  const context = {
    ...outer,
    align: cell?.align,
    textStyle: cell?.isHeader ? 'Table Heading' : 'Table Contents',
  };
  const attributes = {
    'table:style-name': styleFor('table-cell', properties, context),
    'table:number-columns-spanned': colspan > 1 ? colspan : undefined,
    'table:number-rows-spanned': rowspan > 1 ? rowspan : undefined,
  };
  return tag('table:table-cell', attributes, cellContent(writeBlocks(cell?.blocks ?? [], context), context));
}
