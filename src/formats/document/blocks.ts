import type { AbstractBlock, Section } from '@asciidoctor/core';
import { decodeHTML } from 'entities/decode';
import { imageAddress } from '../../asciidoc/images.js';
import { plainText } from '../../asciidoc/inspect/markup.js';
import { figureOf } from '../../figures/figure.js';
import { convertTitle } from '../inline/converter.js';
import { stylesOfRoles } from '../inline/model.js';
import { attributeOf, integerOf } from '../node-attributes.js';
import { noteImage, readCode, readContent } from './content.js';
import { type ReadContext, readId, sideAmong, warn } from './context.js';
import { readDescriptionList, readList } from './lists.js';
import type { Block, BlockBody, Box, Caption, Content } from './model.js';
import { readTable } from './tables.js';

type BlockReader = (node: AbstractBlock, context: ReadContext) => BlockBody | Promise<BlockBody>;

const VIDEO_SITES = new Map([
  ['youtube', 'https://www.youtube.com/watch?v='],
  ['vimeo', 'https://vimeo.com/'],
]);

const READERS = new Map<string, BlockReader>([
  ['paragraph', readParagraph],
  ['pass', readParagraph],
  ['listing', readListing],
  ['literal', readListing],
  ['stem', readFormula],
  ['open', (node, context) => readBox(node.style === 'abstract' ? 'abstract' : 'open', node, context)],
  ['example', (node, context) => readBox('example', node, context)],
  ['sidebar', (node, context) => readBox('sidebar', node, context)],
  ['admonition', readAdmonition],
  ['quote', readQuotation],
  ['verse', readQuotation],
  ['ulist', readList],
  ['olist', readList],
  ['colist', readList],
  ['dlist', readDescriptionList],
  ['table', readTable],
  ['image', readImage],
  ['audio', readRecording],
  ['video', readRecording],
  ['thematic_break', () => ({ kind: 'rule' })],
  ['page_break', () => ({ kind: 'page-break' })],
]);

export async function readBlocks(nodes: readonly AbstractBlock[], context: ReadContext): Promise<Block[]> {
  const groups: Block[][] = [];
  for (const node of nodes) {
    // This applies the attribute entries above the block, and shows the block to the checks.
    await node.convert();
    groups.push(await readBlock(node, context));
  }
  return groups.flat();
}

async function readBlock(node: AbstractBlock, context: ReadContext): Promise<Block[]> {
  const common = { id: readId(node, context), place: context.loaded.placeOf(node) };
  if (node.context === 'preamble')
    return [...(await readBlocks(node.blocks, context)), ...contentsAt('preamble', node, context)];
  if (node.context === 'toc') return contentsAt('macro', node, context);
  if (node.context === 'section' || node.context === 'floating_title') {
    const title = readContent(await convertTitle(node), node, context);
    const level = node.level ?? 1;
    // A section within a table's cell is no part of the outline.
    const isSection = node.context === 'section' && !node.document.isNested();
    const heading: BlockBody = isSection
      ? { kind: 'section', level, title, ...numberingOf(node as Section) }
      : { kind: 'heading', level, title };
    const index: Block[] = isSection && (node as Section).sectname === 'index' ? [{ kind: 'index' }] : [];
    return [{ ...heading, ...common }, ...(await readBlocks(node.blocks, context)), ...index];
  }
  const caption = await readCaption(node, context);
  const body = await (READERS.get(node.context) ?? readUnknown)(node, context);
  const isPlaced = node.context === 'image' || node.context === 'table';
  const sides = isPlaced
    ? [attributeOf(node, 'align'), attributeOf(node, 'float'), ...node.roles]
    : node.roles.filter((role: string) => role.startsWith('text-'));
  return [{ ...body, ...common, caption, align: sideAmong(...sides) }];
}

/** The table of contents, if the manual wants it at this place. */
export function contentsAt(placement: string, { document }: AbstractBlock, context: ReadContext): Block[] {
  const wanted = document.hasAttribute('toc') && attributeOf(document, 'toc-placement') === placement;
  if (!wanted || !document.hasSections()) return [];
  const title = readContent(attributeOf(document, 'toc-title'), document, context);
  return [
    { kind: 'contents', title, levels: Math.min(Math.max(integerOf(document, 'toclevels') ?? 2, 1), 5) },
  ];
}

function numberingOf(section: Section): { name: string; label: string; number: string | undefined } {
  const { document, sectname: name } = section;
  const isShown = section.numbered && (section.level ?? 1) <= (integerOf(document, 'sectnumlevels') ?? 3);
  if (!isShown && !section.caption) return { name, label: '', number: undefined };
  const number = section.sectnum().replace(/\.$/, '');
  if (section.caption) return { name, label: plainText(section.caption).trim(), number };
  const isMajor = document.doctype === 'book' && (name === 'part' || name === 'chapter');
  const signifier = isMajor ? plainText(attributeOf(document, `${name}-signifier`) ?? '') : '';
  return { name, label: `${signifier} ${number}${name === 'part' ? ':' : '.'}`.trim(), number };
}

async function readCaption(node: AbstractBlock, context: ReadContext): Promise<Caption | undefined> {
  if (!node.hasTitle()) return undefined;
  const label = node.context === 'admonition' ? '' : plainText(node.caption ?? '');
  return { label, title: readContent(await convertTitle(node), node, context) };
}

async function readParagraph(node: AbstractBlock, context: ReadContext): Promise<BlockBody> {
  const styles = stylesOfRoles(node.context === 'verse' ? ['pre-wrap'] : node.roles);
  return { kind: 'paragraph', content: readContent(await node.content(), node, context, styles) };
}

async function readListing(node: AbstractBlock, context: ReadContext): Promise<BlockBody> {
  return { kind: 'code', lines: readCode(await node.content(), node, context) };
}

async function readFormula(node: AbstractBlock, context: ReadContext): Promise<BlockBody> {
  const figure = figureOf(node);
  if (!figure) return readListing(node, context);
  const notation = node.style === 'asciimath' ? 'asciimath' : 'latexmath';
  return { kind: 'display-formula', formula: { kind: 'formula', notation, source: figure.source, figure } };
}

/** A box holds blocks or, as in `NOTE: …`, one paragraph. */
async function readBox(variant: Box['variant'], node: AbstractBlock, context: ReadContext): Promise<Box> {
  const isCompound = node.contentModel === 'compound';
  const blocks = isCompound ? await readBlocks(node.blocks, context) : [await readParagraph(node, context)];
  return { kind: 'box', variant, blocks };
}

async function readAdmonition(node: AbstractBlock, context: ReadContext): Promise<Box> {
  const label = readContent(attributeOf(node, 'textlabel'), node, context);
  return { ...(await readBox('admonition', node, context)), label };
}

async function readQuotation(node: AbstractBlock, context: ReadContext): Promise<Box> {
  const box = await readBox('quote', node, context);
  const work = attributeOf(node, 'citetitle');
  const source = [attributeOf(node, 'attribution'), work && `<cite>${work}</cite>`]
    .filter(Boolean)
    .join(', ');
  return source ? { ...box, attribution: readContent(source, node, context) } : box;
}

function readImage(node: AbstractBlock, context: ReadContext): BlockBody {
  const given = ['pdfwidth', 'scale', 'scaledwidth', 'width', 'height', 'link'];
  const attributes = {
    ...Object.fromEntries(given.map((name) => [name, attributeOf(node, name)])),
    src: imageAddress(node, attributeOf(node, 'target') ?? ''),
    macro: '',
    alt: decodeHTML(node.alt()),
  };
  noteImage(attributes, node, context);
  return { kind: 'image', image: { kind: 'image', attributes } };
}

function readRecording(node: AbstractBlock, context: ReadContext): BlockBody {
  const address = `${VIDEO_SITES.get(attributeOf(node, 'poster') ?? '') ?? ''}${attributeOf(node, 'target')}`;
  warn(context, node, {
    problem: `${context.output} cannot play ${node.context}, so it shows a link to "${address}".`,
  });
  const content: Content = [{ kind: 'link', address, children: [{ kind: 'text', text: address }] }];
  return { kind: 'paragraph', content };
}

function readUnknown(node: AbstractBlock, context: ReadContext): Promise<Box> {
  warn(context, node, {
    problem: `${context.output} has no style for a "${node.context}" block, and shows its content plainly.`,
  });
  return readBox('open', node, context);
}
