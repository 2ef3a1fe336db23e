import type { ChildNode, Element } from 'domhandler';
import { become, childElements, element, elementsIn, setChildren, wordsOf } from '../html/dom.js';
import { gridOf } from '../plain/grid.js';
import { flatten } from './inlines.js';

type Fix = (element: Element) => ChildNode[] | undefined;

/** Where Asciidoctor's output departs from the DocBook 5.0 schema. Each fix may give a replacement. */
const FIXES: ReadonlyMap<string, Fix> = new Map<string, Fix>([
  [
    'para',
    (para) =>
      para.parent && 'name' in para.parent && para.parent.name === 'formalpara'
        ? undefined
        : unnestParagraphs(para),
  ],
  ['formalpara', fixFormalPara],
  ['glossentry', fixGlossEntry],
  ['bibliodiv', fixBibliography],
  ['calloutlist', fixCallouts],
  ['tgroup', fixTable],
  ['copyright', fixCopyright],
  [
    'epigraph',
    (node) =>
      childElements(node, 'title').length > 0
        ? [element('blockquote', node.attribs, node.children)]
        : undefined,
  ],
  ['orderedlist', (list) => keepIf(list, 'numeration', /^(?:arabic|(?:lower|upper)(?:alpha|roman))$/)],
  ['bridgehead', (head) => keepIf(head, 'renderas', /^sect[1-5]$/)],
  [
    'imagedata',
    (image) => keepIf(image, 'scale', /^[1-9]\d*$/) ?? keepIf(image, 'align', /^(?:left|center|right)$/),
  ],
]);

export function fixBlock(element: Element): ChildNode[] | undefined {
  return FIXES.get(element.name)?.(element);
}

function keepIf({ attribs }: Element, name: string, allowed: RegExp): undefined {
  if (!allowed.test(attribs[name] ?? '')) delete attribs[name];
}

const holdsParagraphs = (element: Element): boolean =>
  childElements(element, 'simpara', 'para', 'formalpara').length > 0;

/** An open block becomes a paragraph around paragraphs, which cannot nest. */
function unnestParagraphs(para: Element): ChildNode[] | undefined {
  if (!holdsParagraphs(para)) return undefined;
  const { 'xml:id': id, role, xreflabel } = para.attribs;
  for (const child of childElements(para)) if (role) child.attribs.role ??= role;
  return [
    ...(id ? [element('anchor', { 'xml:id': id, ...(xreflabel && { xreflabel }) })] : []),
    ...para.children,
  ];
}

function fixFormalPara(formal: Element): ChildNode[] | undefined {
  const [para] = childElements(formal, 'para');
  if (!para || !holdsParagraphs(para)) return undefined;
  const blocks = childElements(para);
  const isLead = blocks[0]?.name === 'simpara' && Object.keys(blocks[0].attribs).length === 0;
  setChildren(para, isLead ? (blocks.shift()?.children ?? []) : []);
  return [formal, ...blocks];
}

function fixGlossEntry(entry: Element): undefined {
  const terms = childElements(entry, 'glossterm').flatMap(({ children }, index) =>
    index > 0 ? [', ', ...children] : children,
  );
  setChildren(entry, [element('glossterm', {}, terms), ...childElements(entry, 'glossdef')]);
}

/** Asciidoctor makes a division of each list, which needs a title and a place that it seldom has. */
function fixBibliography(list: Element): ChildNode[] {
  const entries = childElements(list, 'bibliomixed');
  const hasNotes = elementsIn(list, ['footnote', 'footnoteref']).length > 0;
  if (!hasNotes && entries.every((entry) => childElements(entry).length === 1)) {
    for (const text of elementsIn(list, ['bibliomisc'])) flatten(text);
    return [element('bibliolist', list.attribs, list.children)];
  }
  for (const entry of entries) {
    entry.name = 'listitem';
    for (const text of childElements(entry, 'bibliomisc')) text.name = 'simpara';
  }
  return [element('itemizedlist', list.attribs, list.children)];
}

/** A callout with no mark in the code has nothing to refer to. */
function fixCallouts(list: Element): undefined {
  const items = childElements(list, 'callout');
  if (items.every(({ attribs }) => attribs.arearefs && attribs.arearefs !== 'null')) return;
  list.name = 'orderedlist';
  for (const item of items) become(item, 'listitem', {});
}

function fixTable(group: Element): undefined {
  if (group.attribs.cols === '0') group.attribs.cols = '1';
  const [head] = childElements(group, 'thead', 'tfoot');
  if (childElements(group, 'tbody').length === 0) {
    if (head) head.name = 'tbody';
    else
      setChildren(group, [...group.children, element('tbody', {}, [element('row', {}, [element('entry')])])]);
  }
  const parts = ['colspec', 'thead', 'tfoot', 'tbody'].flatMap((name) => childElements(group, name));
  setChildren(group, ['\n', ...parts.flatMap((part) => [part, '\n'])]);
  for (const part of parts) placeSpans(childElements(part, 'row'));
}

/** Asciidoctor counts cells, not columns, so a span that follows another names the wrong ones. */
function placeSpans(rows: readonly Element[]): void {
  const numberIn = (name = ''): number => Number(name.replace('col_', ''));
  const cells = rows.map((row) =>
    childElements(row, 'entry').map(({ attribs }) => ({
      attribs,
      colspan: numberIn(attribs.nameend) - numberIn(attribs.namest) + 1 || 1,
      rowspan: Number(attribs.morerows ?? 0) + 1,
    })),
  );
  for (const { cell, x, colspan } of new Set(gridOf(cells).flat())) {
    if (cell?.attribs.namest)
      Object.assign(cell.attribs, { namest: `col_${x + 1}`, nameend: `col_${x + colspan}` });
  }
}

function fixCopyright(copyright: Element): ChildNode[] {
  const years = childElements(copyright, 'year');
  if (years.length > 0) return [element('copyright', {}, [...years, ...childElements(copyright, 'holder')])];
  return [element('legalnotice', {}, [element('simpara', {}, [wordsOf(copyright)])])];
}
