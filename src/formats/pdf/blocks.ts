import type { AbstractBlock } from '@asciidoctor/core';
import {
  type Setter,
  setAdmonition,
  setBody,
  setExample,
  setOpen,
  setPlainParagraph,
  setQuotation,
  setSidebar,
  setThemed,
} from './boxes.js';
import { setCode } from './code.js';
import { enter, inset, type Scope, warn } from './context.js';
import { captionOf, setInline, setParagraph, titleOf } from './inline.js';
import { anchor } from './links.js';
import { setBulletList, setCalloutList, setDescriptionList, setNumberedList } from './lists.js';
import { setImage, setRecording } from './media.js';
import { warnOfFormula } from './pieces.js';
import { setTable, sideNamed } from './tables.js';
import { type Code, call, named, sequence } from './typst.js';

/** Blocks whose title stands above them. */
const PLAIN = new Map<string, Setter>([
  ['paragraph', (scope) => setThemed(scope, setBody, setPlainParagraph)],
  ['open', (scope) => setThemed(scope, setOpen)],
  ['example', (scope) => setThemed(scope, setBody, setExample)],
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
  // Only a table cell puts sections within a block.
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

async function setHeading(scope: Scope): Promise<Code> {
  return call('headline', [scope.node.level ?? 1, undefined, setInline(await titleOf(scope.node), scope)]);
}

async function setFormula(scope: Scope): Promise<Code> {
  warnOfFormula(scope);
  return setCode(await scope.node.content(), scope);
}

function setPageBreak({ node, isNested }: Scope): Code {
  const weak = !node.hasOption('always');
  return call(isNested ? 'colbreak' : 'pagebreak', [], { weak });
}

function setUnknown(scope: Scope): Promise<Code> {
  warn(scope, `The PDF has no design for a "${scope.node.context}" block, and shows its content plainly.`);
  return setBody(scope);
}
