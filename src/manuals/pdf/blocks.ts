import type { AbstractBlock } from '@asciidoctor/core';
import { imageAddress } from '../images.js';
import { setCode } from './code.js';
import { blockImage } from './images.js';
import { captionOf, setInline, setParagraph, textOf, titleOf } from './inline.js';
import { anchor, linked } from './links.js';
import { setBulletList, setCalloutList, setDescriptionList, setNumberedList } from './lists.js';
import { dressed, traitsOfRoles } from './look.js';
import { warnOfFormula } from './pieces.js';
import { attributeOf, enter, inset, type Scope, warn } from './scope.js';
import { setTable, sideNamed } from './tables.js';
import { type Code, call, colour, named, sequence } from './typst.js';

type Setter = (scope: Scope) => Code | Promise<Code>;

/** Blocks whose title stands above them. */
const PLAIN = new Map<string, Setter>([
  ['paragraph', (scope) => setThemed(scope, setBody, setPlainParagraph)],
  ['open', (scope) => setThemed(scope, setOpen)],
  [
    'example',
    (scope) => setThemed(scope, setBody, async () => call('example', [await setBody(inset(scope, 2))])),
  ],
  ['pass', async (scope) => setParagraph(await scope.node.content(), scope)],
  ['listing', async (scope) => setCode(await scope.node.content(), scope)],
  ['literal', async (scope) => setCode(await scope.node.content(), scope)],
  ['stem', setFormula],
  ['quote', setQuotation],
  ['verse', setQuotation],
  ['ulist', setBulletList],
  ['olist', setNumberedList],
  ['colist', setCalloutList],
  ['dlist', setDescriptionList],
  ['table', setTable],
  ['audio', setRecording],
  ['video', setRecording],
  ['thematic_break', () => named('rule')],
  ['page_break', setPageBreak],
]);

/** Blocks that set their own title. */
const TITLED = new Map<string, Setter>([
  ['admonition', setAdmonition],
  ['sidebar', setSidebar],
  ['image', setImage],
  ['floating_title', setHeading],
  // Only a table cell puts sections or contents within a block.
  ['section', async (scope) => sequence([await setHeading(scope), await setBody(scope)])],
  ['preamble', setBody],
  ['toc', () => sequence([])],
]);

export async function setBlocks(blocks: readonly AbstractBlock[], scope: Scope): Promise<Code> {
  const parts: Code[] = [];
  for (const node of blocks) parts.push(await setBlock({ ...scope, node }));
  return sequence(parts);
}

async function setBlock(outer: Scope): Promise<Code> {
  const { node } = outer;
  await enter(outer);
  const roles: string[] = node.roles;
  const side = roles.map((role) => sideNamed(/^text-(.*)/.exec(role)?.[1])).find(Boolean);
  const isKept = node.hasOption('unbreakable');
  const scope = side || isKept ? inset(outer, 0) : outer;
  const target = anchor(node.id, scope);
  const caption = TITLED.has(node.context) ? undefined : await captionOf(scope);
  const body = await (TITLED.get(node.context) ?? PLAIN.get(node.context) ?? setUnknown)(scope);
  let code = sequence([target, caption && call('block-title', caption), body]);
  if (side) code = call('aligned', [side, code]);
  if (roles.includes('text-justify')) code = call('justified', [code]);
  return isKept ? call('kept-together', [code]) : code;
}

/** What a block holds, be that blocks or, as in `NOTE: …`, one paragraph. */
async function setBody(scope: Scope): Promise<Code> {
  const { node } = scope;
  if (node.contentModel === 'compound') return setBlocks(node.blocks, scope);
  return setParagraph(await node.content(), scope, traitsOfRoles(node.roles));
}

/** In the colours that the block's role picks, or else in the `plain` way. */
async function setThemed(scope: Scope, inner: Setter, plain: Setter = inner): Promise<Code> {
  const theme = scope.highlighter.themeByRole(scope.node);
  if (!theme) return plain(scope);
  const { background, color, border, monospace } = theme;
  const options = { background: colour(background), color: colour(color), border: colour(border), monospace };
  return call('themed', [await inner({ ...inset(scope, 2), theme })], options);
}

/** A short one that ends in a colon stays on the page of what it announces. */
async function setPlainParagraph(scope: Scope): Promise<Code> {
  const html = await scope.node.content();
  const paragraph = setParagraph(html, scope, traitsOfRoles(scope.node.roles));
  return html.length < 200 && html.endsWith(':') ? call('lead-in', [paragraph]) : paragraph;
}

async function setOpen(scope: Scope): Promise<Code> {
  return scope.node.style === 'abstract'
    ? call('abstract', [await setBody(inset(scope, 4))])
    : setBody(scope);
}

async function setAdmonition(scope: Scope): Promise<Code> {
  const inner = { ...inset(scope, 2), theme: undefined };
  const caption = await captionOf(inner);
  const label = setInline(attributeOf(scope.node, 'textlabel'), inner);
  const body = sequence([caption && call('block-title', caption), await setBody(inner)]);
  return call('admonition', [attributeOf(scope.node, 'name') ?? 'note', label, body]);
}

async function setSidebar(scope: Scope): Promise<Code> {
  const caption = await captionOf(scope);
  const titled = async (inner: Scope): Promise<Code> =>
    sequence([caption && call('block-title', caption), await setBody(inner)]);
  return setThemed(scope, titled, async () =>
    call('sidebar', [caption?.[1], await setBody(inset(scope, 2))]),
  );
}

async function setQuotation(outer: Scope): Promise<Code> {
  const scope = inset(outer, 2.4);
  const { node } = scope;
  const body =
    node.context === 'verse'
      ? call('ragged', [setParagraph(await node.content(), scope, ['.pre-wrap'])])
      : await setBody(scope);
  const work = attributeOf(node, 'citetitle');
  const source = [attributeOf(node, 'attribution'), work && `<cite>${work}</cite>`]
    .filter(Boolean)
    .join(', ');
  return call('quotation', [body, source ? setInline(source, scope) : undefined]);
}

async function setImage(scope: Scope): Promise<Code> {
  const { node } = scope;
  const given = ['pdfwidth', 'scale', 'scaledwidth', 'width', 'height', 'link'].map((name) => [
    name,
    attributeOf(node, name),
  ]);
  const attributes = {
    ...Object.fromEntries(given),
    src: imageAddress(node, attributeOf(node, 'target') ?? ''),
    macro: '',
    alt: textOf(node.alt(), scope),
  };
  const roles = node.roles.map((role: string) => role.replace(/^text-/, ''));
  const side = [attributeOf(node, 'align'), attributeOf(node, 'float'), ...roles]
    .map(sideNamed)
    .find(Boolean);
  const caption = await captionOf(scope);
  return call('illustration', [
    side ?? named('start'),
    blockImage(attributes, scope),
    caption && call('caption', caption),
  ]);
}

async function setHeading(scope: Scope): Promise<Code> {
  return call('headline', [scope.node.level ?? 1, undefined, setInline(await titleOf(scope.node), scope)]);
}

async function setFormula(scope: Scope): Promise<Code> {
  warnOfFormula(scope);
  return setCode(await scope.node.content(), scope);
}

const VIDEO_SITES = new Map([
  ['youtube', 'https://www.youtube.com/watch?v='],
  ['vimeo', 'https://vimeo.com/'],
]);

function setRecording(scope: Scope): Code {
  const { node } = scope;
  const address = `${VIDEO_SITES.get(attributeOf(node, 'poster') ?? '') ?? ''}${attributeOf(node, 'target')}`;
  warn(scope, `A PDF cannot play ${node.context}, so it shows a link to "${address}".`);
  scope.draft.record(address, node);
  return call('par', [linked(address, dressed(sequence([`▶ ${address}`]), ['link']), scope)]);
}

function setPageBreak({ node, isNested }: Scope): Code {
  const weak = !node.hasOption('always');
  return call(isNested ? 'colbreak' : 'pagebreak', [], { weak });
}

function setUnknown(scope: Scope): Promise<Code> {
  warn(scope, `The PDF has no design for a "${scope.node.context}" block, and shows its content plainly.`);
  return setBody(scope);
}
