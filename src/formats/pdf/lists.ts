import type { AbstractBlock, AbstractNode, ListItem } from '@asciidoctor/core';
import { integerOf } from '../node-attributes.js';
import { inset, type PdfContext } from './context.js';
import { renderInline, renderParagraph } from './inline.js';
import { traitsOfRoles } from './inline-style.js';
import { anchor } from './links.js';
import { renderCallout } from './pieces.js';
import { type Code, call, length, named, sequence } from './typst.js';

type Definition = readonly [terms: readonly ListItem[], description: ListItem | null];

const BULLETS = new Map([
  ['disc', '•'],
  ['circle', '◦'],
  ['square', '▪'],
]);

const PATTERNS = new Map([
  ['decimal', '01'],
  ['loweralpha', 'a'],
  ['upperalpha', 'A'],
  ['lowerroman', 'i'],
  ['upperroman', 'I'],
  ['lowergreek', 'α'],
]);

const UNMARKED = ['none', 'no-bullet', 'unstyled', 'unnumbered', 'bibliography'];

export async function renderBulletList(context: PdfContext): Promise<Code> {
  const { node } = context;
  const bodies = await renderItems(context);
  if (UNMARKED.includes(node.style ?? '')) return call('bullets', [named('[]'), ...bodies]);
  const bullet = BULLETS.get(node.style ?? '') ?? [...BULLETS.values()][depthOf(node) % BULLETS.size];
  if (!node.hasOption('checklist')) return call('bullets', [bullet, ...bodies]);
  const markers = node.blocks.map((item) =>
    item.hasAttribute('checkbox') ? call('checkbox', [item.hasAttribute('checked')]) : bullet,
  );
  return call('marked', [markers, ...bodies]);
}

export async function renderNumberedList(context: PdfContext): Promise<Code> {
  const { node } = context;
  if (UNMARKED.includes(node.style ?? '')) return renderBulletList(context);
  const isReversed = node.hasOption('reversed');
  const first = integerOf(node, 'start') ?? (isReversed ? node.blocks.length : 1);
  const pattern = PATTERNS.get(node.style ?? '') ?? '1';
  return call('numbered', [pattern, first, isReversed ? -1 : 1, ...(await renderItems(context))]);
}

export async function renderCalloutList(context: PdfContext): Promise<Code> {
  const bodies = await renderItems(context);
  return call('marked', [bodies.map((_, index) => renderCallout(String(index + 1), context)), ...bodies]);
}

export async function renderDescriptionList(context: PdfContext): Promise<Code> {
  const { node } = context;
  const isHorizontal = node.style === 'horizontal';
  const longestTerm = Math.max(...definitionsOf(node).map(([terms]) => terms[0]?.text?.length ?? 0));
  const labelWidth = Math.min(integerOf(node, 'labelwidth') ?? (longestTerm > 30 ? 33 : 0), 80);
  const inner = inset(context, isHorizontal ? context.width / context.page.fontSize / 3 : 2);
  const pairs: [Code, Code | undefined][] = [];
  for (const [terms, description] of definitionsOf(node)) {
    const lines = terms.flatMap((term, index) => [
      index > 0 ? call('linebreak', []) : undefined,
      renderInline(term.text, { ...context, node: term }, [node.style === 'qanda' ? 'emphasis' : 'strong']),
    ]);
    pairs.push([sequence(lines), description ? await renderItem(description, inner) : undefined]);
  }
  if (isHorizontal)
    return call('side-by-side', [labelWidth > 0 ? length(labelWidth, '%') : named('auto'), ...pairs.flat()]);
  if (node.style !== 'qanda') return sequence(pairs.map((pair) => call('definition', pair)));
  const questions = pairs.map(([question, answer]) => sequence([question, call('parbreak', []), answer]));
  return call('numbered', ['1', 1, 1, ...questions]);
}

function definitionsOf(list: AbstractBlock): readonly Definition[] {
  return list.blocks as unknown as Definition[];
}

/** How many bullet lists lie around this one. */
function depthOf({ parent }: AbstractNode): number {
  return parent.context === 'list_item'
    ? depthOf(parent.parent) + Number(parent.parent.context === 'ulist')
    : 0;
}

async function renderItems(context: PdfContext): Promise<Code[]> {
  const bodies: Code[] = [];
  for (const item of context.node.blocks) bodies.push(await renderItem(item as ListItem, inset(context, 2)));
  return bodies;
}

async function renderItem(item: ListItem, outer: PdfContext): Promise<Code> {
  const context = { ...outer, node: item };
  const target = anchor(item.id, context);
  const text = item.hasText() ? renderParagraph(item.text, context, traitsOfRoles(item.roles)) : undefined;
  return sequence([
    target,
    text,
    item.hasBlocks() ? await context.renderBlocks(item.blocks, context) : undefined,
  ]);
}
