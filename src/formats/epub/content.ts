import type { ChildNode, Element, ParentNode } from 'domhandler';
import { isRelative } from '../html/assets.js';
import { childElements, element, elementsIn, hasClass, rewrite, setChildren } from '../html/dom.js';
import { mediaTypeOf } from '../html/media-types.js';

/** The kinds of file that every reading system takes with no fallback. */
const SUPPORTED = /^(?:image\/(?:gif|jpeg|png|svg\+xml|webp)|audio\/(?:mpeg|mp4)|video\/)/;

const EMBEDS = new Set(['img', 'audio', 'video', 'iframe', 'object', 'embed']);
const DROPPED = new Set(['script', 'noscript', 'link', 'meta', 'style']);

/** Passthroughs are often older than HTML5, which is all that EPUB takes. */
const OBSOLETE: ReadonlyMap<string, readonly [name: string, style: string]> = new Map([
  ['center', ['div', 'text-align: center']],
  ['font', ['span', '']],
  ['big', ['span', 'font-size: larger']],
  ['strike', ['s', '']],
  ['tt', ['code', '']],
  ['acronym', ['abbr', '']],
]);
const AS_STYLE: ReadonlyMap<string, string> = new Map([
  ['align', 'text-align'],
  ['valign', 'vertical-align'],
  ['bgcolor', 'background-color'],
  ['color', 'color'],
  ['width', 'width'],
  ['height', 'height'],
]);
const OBSOLETE_ATTRIBUTES =
  /^(?:border|cellpadding|cellspacing|clear|face|frameborder|nowrap|size|hspace|vspace|on\w+)$/;

export interface Book {
  /** The files that are packaged in the book, by their paths from a chapter. */
  readonly copies: ReadonlyMap<string, Buffer>;
  /** Called for each image or recording that cannot be packaged. */
  leaveOut(address: string): void;
}

/** Makes a chapter's HTML into what EPUB allows: no scripts, nothing from outside, and no obsolete markup. */
export function makeEpubValid(root: ParentNode, book: Book): void {
  rewrite(root, (node) => {
    if (DROPPED.has(node.name) && !isInSvg(node)) return [];
    if (isInSvg(node)) return undefined;
    if (EMBEDS.has(node.name) && !isPackaged(node, book)) return createFallback(node, book);
    if (node.name === 'a') fixLink(node);
    if (node.name === 'img') node.attribs.alt ??= '';
    // Not every reading system can open it.
    if (node.name === 'details') node.attribs.open = 'open';
    if (node.name === 'dl' && childElements(node).at(-1)?.name === 'dt')
      setChildren(node, [...node.children, element('dd')]);
    replaceObsoleteMarkup(node);
    return undefined;
  });
  const ids = new Set<string>();
  for (const { attribs } of elementsIn(root, (element) => 'id' in element.attribs)) {
    if (ids.has(attribs.id ?? '') || !/^\S+$/.test(attribs.id ?? '')) delete attribs.id;
    else ids.add(attribs.id ?? '');
  }
}

function isInSvg({ name, parent }: Element): boolean {
  return name === 'svg' || name === 'math' || (parent !== null && 'name' in parent && isInSvg(parent));
}

function addressOf(element: Element): string {
  return element.attribs.src ?? element.attribs.data ?? elementsIn(element, ['source'])[0]?.attribs.src ?? '';
}

function isPackaged(element: Element, { copies }: Book): boolean {
  if (!copies.has(element.attribs.poster ?? '')) delete element.attribs.poster;
  if (element.name === 'img' && addressOf(element).startsWith('data:'))
    return SUPPORTED.test(addressOf(element).slice(5));
  const path = addressOf(element).replace(/#.*/, '');
  const bytes = copies.get(path);
  return (
    /^(?:img|audio|video)$/.test(element.name) &&
    bytes !== undefined &&
    SUPPORTED.test(mediaTypeOf(path, bytes))
  );
}

/** The element's description, as a link if its file is on the web. */
function createFallback(node: Element, book: Book): ChildNode[] {
  const address = addressOf(node);
  // An image that the repository lacks has been reported as missing.
  if (node.name !== 'img' || !isRelative(address) || book.copies.has(address)) book.leaveOut(address);
  const text = node.name === 'img' ? `[${node.attribs.alt ?? ''}]` : address;
  const isInLink = node.parent !== null && 'name' in node.parent && node.parent.name === 'a';
  const href = isInLink ? undefined : webAddress(address);
  return [href ? element('a', { href }, [text]) : element('span', {}, [text])];
}

function fixLink(link: Element): void {
  const { attribs } = link;
  const { href, name } = attribs;
  if (name) attribs.id ??= name;
  delete attribs.name;
  if (href?.startsWith('#')) {
    if (hasClass(link, 'footnote')) attribs['epub:type'] = 'noteref';
    return;
  }
  // A link to another file would lead out of the book, to nothing.
  const address = webAddress(href ?? '');
  if (address) attribs.href = address;
  else for (const key of ['href', 'target', 'rel']) delete attribs[key];
}

/** A full URL, spelled as strict parsers want it. */
function webAddress(written: string): string | undefined {
  const full = written.replace(/^\/\//, 'https://');
  if (!URL.canParse(full) || /^(?:file|data|javascript):/i.test(full)) return undefined;
  const [, start = '', rest = ''] = /^(\w+:\/\/[^/]*)?(.*)$/s.exec(new URL(full).href) ?? [];
  return start + rest.replace(/[ "<>\\^`{|}[\]]|%(?![\da-f]{2})|(?<=#.*)#/gi, encodeURIComponent);
}

function replaceObsoleteMarkup(element: Element): void {
  const [name = element.name, ownStyle = ''] = OBSOLETE.get(element.name) ?? [];
  const styles = [ownStyle];
  for (const [key, value] of Object.entries(element.attribs)) {
    const property = AS_STYLE.get(key);
    const isPixels = /^(?:width|height)$/.test(key) && /^\d+$/.test(value);
    if (isPixels && EMBEDS.has(name)) continue;
    if (property && /^[\w#.%]+$/.test(value)) styles.push(`${property}: ${value}${isPixels ? 'px' : ''}`);
    if (property || OBSOLETE_ATTRIBUTES.test(key)) delete element.attribs[key];
  }
  const style = [...styles, element.attribs.style].filter(Boolean).join('; ');
  element.name = name;
  if (style) element.attribs.style = style;
}
