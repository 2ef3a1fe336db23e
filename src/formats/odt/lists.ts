import type { Block, List, ListItem } from '../document/model.js';
import { numeralOf } from '../numerals.js';
import { indentBy, type OdtContext, paragraph } from './context.js';
import type { BlockWriter } from './tables.js';
import { points, styleName, tag } from './xml.js';

const INDENT = 24;
/** ODF has ten levels of lists. */
const MAX_DEPTH = 10;
const BULLETS = ['•', '◦', '▪'];
const NUMBER_FORMATS: Readonly<Record<string, string>> = {
  loweralpha: 'a',
  upperalpha: 'A',
  lowerroman: 'i',
  upperroman: 'I',
  decimal: '01, 02, 03, ...',
};

/** ODF allows only paragraphs and lists within a list's item. */
function fitsInItem(block: Block, depth: number): boolean {
  if (block.kind !== 'list')
    return ['paragraph', 'code', 'image', 'display-formula', 'heading'].includes(block.kind);
  return (
    depth < MAX_DEPTH &&
    block.items.every(({ blocks }) => blocks.every((inner) => fitsInItem(inner, depth + 1)))
  );
}

/** The list is interrupted for a block that no item can hold, such as a table, and goes on after it. */
export function writeList(list: List, outer: OdtContext, writeBlocks: BlockWriter): string {
  const isInBody = outer.textStyle === 'Text body';
  const beside = { ...indentBy(outer, INDENT), textStyle: isInBody ? 'List Contents' : outer.textStyle };
  const inside = { ...beside, listDepth: outer.listDepth + 1 };
  const style = listStyle(list, beside);
  const parts: string[] = [];
  let items: string[] = [];
  const endList = (): void => {
    if (items.length > 0)
      parts.push(`${tag('text:list', { 'text:style-name': style }, `\n${items.join('')}`)}\n`);
    items = [];
  };
  for (const [index, item] of list.items.entries()) {
    const blocks = withWrittenMarker(item, list, index);
    const cut = blocks.findIndex((block) => !fitsInItem(block, inside.listDepth));
    const first = cut < 0 ? blocks : blocks.slice(0, cut);
    const isCounted = list.marker === 'number' || list.marker === 'callout';
    const restarts = isCounted && (items.length === 0 || list.step < 0);
    const start = restarts ? Math.max(0, list.start + index * list.step) : undefined;
    const label = first[0] && first[0].kind !== 'list' ? '' : paragraph(inside.textStyle, '', inside);
    items.push(
      `${tag('text:list-item', { 'text:start-value': start }, label + writeBlocks(first, inside))}\n`,
    );
    if (cut < 0) continue;
    endList();
    parts.push(writeBlocks(blocks.slice(cut), beside));
  }
  endList();
  return parts.join('');
}

/** A checkbox or a Greek letter is written as text, since word processors have no list style for it. */
function withWrittenMarker({ isChecked, blocks }: ListItem, list: List, index: number): readonly Block[] {
  const checkbox = isChecked === undefined ? undefined : isChecked ? '☑' : '☐';
  const marker = isGreek(list) ? `${numeralOf(list.start + index * list.step, list.numbering)}.` : checkbox;
  const [first, ...rest] = blocks;
  if (!marker || first?.kind !== 'paragraph') return blocks;
  return [{ ...first, content: [{ kind: 'text', text: `${marker} ` }, ...first.content] }, ...rest];
}

function isGreek({ marker, numbering }: List): boolean {
  return marker === 'number' && numbering === 'lowergreek';
}

/** The style has the list's marker at the level that the list will have. */
function listStyle(list: List, { state, indent, listDepth }: OdtContext): string {
  const { marker, numbering, items } = list;
  const isBare =
    marker === 'none' || isGreek(list) || items.every(({ isChecked }) => isChecked !== undefined);
  const position = {
    'text:label-followed-by': isBare ? 'nothing' : 'listtab',
    'text:list-tab-stop-position': points(indent),
    'fo:margin-left': points(indent),
    'fo:text-indent': points(isBare ? 0 : -INDENT + 4),
  };
  const mode = { 'text:list-level-position-and-space-mode': 'label-alignment' };
  const properties = tag(
    'style:list-level-properties',
    mode,
    tag('style:list-level-label-alignment', position),
  );
  const level = { 'text:level': listDepth + 1 };
  const number =
    marker === 'callout'
      ? {
          'text:style-name': styleName('Callout'),
          'style:num-prefix': '(',
          'style:num-suffix': ')',
          'style:num-format': '1',
        }
      : {
          'style:num-suffix': '.',
          'style:num-format': Object.hasOwn(NUMBER_FORMATS, numbering) ? NUMBER_FORMATS[numbering] : '1',
        };
  const definition =
    marker === 'bullet' && !isBare
      ? tag(
          'text:list-level-style-bullet',
          { ...level, 'text:bullet-char': BULLETS[listDepth % BULLETS.length] },
          properties,
        )
      : tag(
          'text:list-level-style-number',
          { ...level, ...(isBare ? { 'style:num-format': '' } : number) },
          properties,
        );
  return state.automaticStyle('text:list-style', {}, definition);
}
