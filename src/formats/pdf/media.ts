import { imageAddress } from '../../asciidoc/images.js';
import { attributeOf, type PdfContext, warn } from './context.js';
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

export async function renderImage(scope: PdfContext): Promise<Code> {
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

export function renderRecording(scope: PdfContext): Code {
  const { node } = scope;
  const address = `${VIDEO_SITES.get(attributeOf(node, 'poster') ?? '') ?? ''}${attributeOf(node, 'target')}`;
  warn(scope, `A PDF cannot play ${node.context}, so it shows a link to "${address}".`);
  scope.draft.record(address, node);
  return call('par', [linked(address, applyInlineStyles(sequence([`▶ ${address}`]), ['link']), scope)]);
}
