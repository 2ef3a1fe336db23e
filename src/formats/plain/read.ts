import { type AnyNode, type Element, isTag } from 'domhandler';
import { childElements, elementsIn, hasClass, parseHtml, wordsOf } from '../html/dom.js';
import { readInline } from '../inline/read.js';
import type { Cell, PlainBlock, Run, Table } from './blocks.js';
import { markersOf } from './markers.js';
import { codeOf, runsOf } from './runs.js';

const BLOCKS = new Set(
  `address article aside blockquote body caption center dd details div dl dt figcaption figure footer h1 h2 h3 h4
  h5 h6 header hr html li main nav ol p pre section summary table ul`.split(/\s+/),
);

/** Asciidoctor's HTML, and whatever was passed through it, as plain blocks. */
export function plainBlocks(html: string): PlainBlock[] {
  return blocksOf(parseHtml(html).children);
}

function blocksOf(nodes: readonly AnyNode[]): PlainBlock[] {
  const groups: PlainBlock[][] = [];
  let inline: AnyNode[] = [];
  for (const node of nodes) {
    if (isTag(node) && BLOCKS.has(node.name)) {
      groups.push(paragraph(inline), blockOf(node));
      inline = [];
    } else {
      inline.push(node);
    }
  }
  return [...groups, paragraph(inline)].flat();
}

function readRuns(nodes: readonly AnyNode[], bold = false): Run[] {
  return runsOf(readInline(nodes), { bold });
}

function paragraph(nodes: readonly AnyNode[], bold = false): PlainBlock[] {
  const runs = readRuns(nodes, bold);
  return runs.length > 0 ? [{ kind: 'paragraph', runs }] : [];
}

function indented(label: readonly AnyNode[], content: readonly AnyNode[], bold = false): PlainBlock[] {
  const runs = readRuns(label, bold);
  const blocks = blocksOf(content);
  return runs.length + blocks.length > 0 ? [{ kind: 'indented', runs, blocks }] : [];
}

function blockOf(element: Element): PlainBlock[] {
  const { name, children } = element;
  const owner = element.parent && isTag(element.parent) ? element.parent : element;
  if (/^h\d$/.test(name)) return [{ kind: 'heading', level: Number(name[1]) - 1, runs: readRuns(children) }];
  if (name === 'hr')
    return hasClass(owner, 'footnotes') ? [] : [{ kind: 'paragraph', runs: [{ text: '* * *' }] }];
  if (name === 'pre') return [{ kind: 'code', text: codeOf(readInline(children)) }];
  if (name === 'ul' || name === 'ol') return itemsOf(element, owner);
  if (name === 'dl') return definitionsOf(element);
  if (name === 'table' && (hasClass(owner, 'admonitionblock') || hasClass(owner, 'hdlist'))) {
    return rowsOf(element).flatMap(([label, content]) =>
      indented(
        label?.children.flatMap(unboxed) ?? [],
        content?.children ?? [],
        hasClass(owner, 'admonitionblock'),
      ),
    );
  }
  if (name === 'table') return [...blocksOf(childElements(element, 'caption')), ...tableOf(element)];
  if (hasClass(element, 'title') || element.attribs.id === 'toctitle') return paragraph(children, true);
  if (hasClass(element, 'footnote')) return noteOf(element);
  const isBox =
    hasClass(element, 'content') && (hasClass(owner, 'exampleblock') || hasClass(owner, 'sidebarblock'));
  return isBox || name === 'blockquote' || hasClass(element, 'attribution')
    ? indented([], children)
    : blocksOf(children);
}

function unboxed(node: AnyNode): AnyNode[] {
  return isTag(node) && node.name === 'div' ? node.children : [node];
}

function itemsOf(list: Element, owner: Element): PlainBlock[] {
  const items = childElements(list, 'li');
  const markers = markersOf(list, items.length, hasClass(owner, 'colist'));
  return items.map((item, index) => ({
    kind: 'item',
    marker: markers[index] ?? '',
    blocks: blocksOf(item.children),
    startsList: index === 0,
  }));
}

/** Terms that share a definition stand on lines of their own. */
function definitionsOf(list: Element): PlainBlock[] {
  const blocks: PlainBlock[] = [];
  let terms: Element[] = [];
  const add = (definition: readonly AnyNode[]): void => {
    const runs = terms.flatMap((term, index) => [
      ...(index > 0 ? [{ text: '\n' }] : []),
      ...readRuns(term.children),
    ]);
    blocks.push({ kind: 'indented', runs, blocks: blocksOf(definition) });
    terms = [];
  };
  for (const child of elementsAtTop(list)) {
    if (child.name === 'dt') terms.push(child);
    else add(child.children);
  }
  if (terms.length > 0) add([]);
  return blocks;
}

/** A list's or a table's own children, looking through the wrappers that HTML allows around them. */
function elementsAtTop(parent: Element): Element[] {
  return childElements(parent).flatMap((child) =>
    /^(?:div|thead|tbody|tfoot)$/.test(child.name) ? childElements(child) : [child],
  );
}

function noteOf(note: Element): PlainBlock[] {
  const [back] = elementsIn(note, ['a']);
  if (!back?.attribs.href?.startsWith('#_footnoteref')) return blocksOf(note.children);
  // The number is followed by a full stop and a space.
  const runs = readRuns(note.children.slice(note.children.indexOf(back) + 1)).slice(2);
  return [{ kind: 'item', marker: `[${wordsOf(back)}]`, blocks: [{ kind: 'paragraph', runs }] }];
}

function rowsOf(table: Element): Element[][] {
  return elementsAtTop(table)
    .filter(({ name }) => name === 'tr')
    .map((row) => childElements(row, 'td', 'th'));
}

function tableOf(table: Element): Table[] {
  const span = (written = ''): number => Math.min(1000, Math.max(1, Number.parseInt(written, 10) || 1));
  const cellOf = (cell: Element): Cell => ({
    blocks: blocksOf(cell.children),
    colspan: span(cell.attribs.colspan),
    rowspan: span(cell.attribs.rowspan),
    align: (['center', 'right'] as const).find((side) => hasClass(cell, `halign-${side}`)) ?? 'left',
  });
  const rows = rowsOf(table).map((row) => row.map(cellOf));
  return rows.flat().length > 0
    ? [{ kind: 'table', rows, hasHead: childElements(table, 'thead').length > 0 }]
    : [];
}
