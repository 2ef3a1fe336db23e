import type { AbstractBlock, ListItem as ItemNode } from '@asciidoctor/core';
import { stylesOfRoles } from '../inline/model.js';
import { integerOf } from '../node-attributes.js';
import { readContent } from './content.js';
import { type ReadContext, readId } from './context.js';
import type { Block, BlockBody, Definition, List, ListItem } from './model.js';

type Entry = readonly [terms: readonly ItemNode[], description: ItemNode | null];

const UNMARKED = ['none', 'no-bullet', 'unstyled', 'unnumbered', 'bibliography'];
const MARKERS: Readonly<Record<string, List['marker']>> = { olist: 'number', colist: 'callout' };

export async function readList(node: AbstractBlock, context: ReadContext): Promise<List> {
  const items: ListItem[] = [];
  for (const item of node.blocks as ItemNode[]) {
    const checkbox = item.hasAttribute('checkbox') && { isChecked: item.hasAttribute('checked') };
    items.push({ ...checkbox, blocks: await readItem(item, context) });
  }
  const numbering = node.style ?? 'arabic';
  const step = node.hasOption('reversed') ? -1 : 1;
  const start = integerOf(node, 'start') ?? (step < 0 ? items.length : 1);
  const marker = UNMARKED.includes(numbering) ? 'none' : (MARKERS[node.context] ?? 'bullet');
  return { kind: 'list', marker, numbering, start, step, items };
}

export async function readDescriptionList(node: AbstractBlock, context: ReadContext): Promise<BlockBody> {
  const isQuestions = node.style === 'qanda';
  const definitions: Definition[] = [];
  for (const [terms, description] of node.blocks as unknown as Entry[]) {
    definitions.push({
      terms: terms.map((term) => readContent(term.text, term, context, isQuestions ? ['emphasis'] : [])),
      blocks: description ? await readItem(description, context) : [],
    });
  }
  if (!isQuestions) return { kind: 'definitions', items: definitions };
  const items = definitions.map(({ terms, blocks }) => ({
    blocks: [...terms.map((content): Block => ({ kind: 'paragraph', content })), ...blocks],
  }));
  return { kind: 'list', marker: 'number', numbering: 'arabic', start: 1, step: 1, items };
}

async function readItem(item: ItemNode, context: ReadContext): Promise<Block[]> {
  const id = readId(item, context);
  const content = item.hasText() ? readContent(item.text, item, context, stylesOfRoles(item.roles)) : [];
  const text: Block[] =
    content.length > 0 || id ? [{ kind: 'paragraph', content, id, place: context.loaded.placeOf(item) }] : [];
  return [...text, ...(item.hasBlocks() ? await context.readBlocks(item.blocks) : [])];
}
