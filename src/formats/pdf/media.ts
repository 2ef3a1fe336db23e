import { imageAddress } from '../../asciidoc/images.js';
import { attributeOf } from '../node-attributes.js';
import { type PdfContext, themeText, warn } from './context.js';
import { blockImage } from './images.js';
import { captionOf, textOf } from './inline.js';
import { applyInlineStyles } from './inline-style.js';
import { linked } from './links.js';
import { sideNamed } from './tables.js';
import { type Code, call, named, sequence } from './typst.js';

const VIDEO_SITES = new Map([
  ['youtube', 'https://www.youtube.com/watch?v='],
  ['vimeo', 'https://vimeo.com/'],
]);

export async function renderImage(context: PdfContext): Promise<Code> {
  const { node } = context;
  const given = ['pdfwidth', 'scale', 'scaledwidth', 'width', 'height', 'link'].map((name) => [
    name,
    attributeOf(node, name),
  ]);
  const attributes = {
    ...Object.fromEntries(given),
    src: imageAddress(node, attributeOf(node, 'target') ?? ''),
    macro: '',
    alt: textOf(node.alt(), context),
  };
  const roles = node.roles.map((role: string) => role.replace(/^text-/, ''));
  const side = [
    attributeOf(node, 'align'),
    attributeOf(node, 'float'),
    ...roles,
    themeText(context, 'image-align'),
  ]
    .map(sideNamed)
    .find(Boolean);
  const caption = await captionOf(context);
  return call('illustration', [
    side ?? named('start'),
    blockImage(attributes, context),
    caption && call('caption', caption),
  ]);
}

export function renderRecording(context: PdfContext): Code {
  const { node } = context;
  const address = `${VIDEO_SITES.get(attributeOf(node, 'poster') ?? '') ?? ''}${attributeOf(node, 'target')}`;
  warn(context, { problem: `A PDF cannot play ${node.context}, so it shows a link to "${address}".` });
  context.draft.record(address, node);
  return call('par', [
    linked(address, applyInlineStyles(sequence([`▶ ${address}`]), ['link'], context), context),
  ]);
}
