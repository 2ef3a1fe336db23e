// Every figure passes through here. What comes out is plain, valid SVG 1.1 that runs nothing and fetches nothing,
// even when it is put directly into a page.
import { type ChildNode, type Element, isCDATA, isTag, isText } from 'domhandler';
import { findAll, findOne, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { parseLength } from '../config/paper.js';
import type { Drawing } from './drawing.js';
import { classifyFont, FONT_STACKS } from './fonts.js';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const ELEMENTS = words(
  `a circle clipPath defs desc ellipse feBlend feColorMatrix feComponentTransfer feComposite feFlood feFuncA feFuncB
  feFuncG feFuncR feGaussianBlur feMerge feMergeNode feMorphology feOffset filter g image line linearGradient
  marker mask path pattern polygon polyline radialGradient rect stop style svg switch symbol text textPath title
  tspan use`,
);
const TEXT_ONLY = words('desc style title');

const ATTRIBUTES = words(
  `alignment-baseline baseline-shift class clip-path clip-rule clipPathUnits color color-interpolation-filters cx cy
  d direction display dominant-baseline dx dy fill fill-opacity fill-rule filter filterUnits flood-color
  flood-opacity font-family font-size font-stretch font-style font-variant font-weight fx fy gradientTransform
  gradientUnits height id in in2 intercept k1 k2 k3 k4 lengthAdjust letter-spacing marker-end marker-mid
  marker-start markerHeight markerUnits markerWidth mask maskContentUnits maskUnits mode offset opacity operator
  orient overflow paint-order patternContentUnits patternTransform patternUnits points preserveAspectRatio r radius
  refX refY result rotate rx ry shape-rendering slope spreadMethod startOffset stdDeviation stop-color stop-opacity
  stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit stroke-opacity
  stroke-width style tableValues text-anchor text-decoration text-rendering textLength transform type values
  viewBox visibility width word-spacing writing-mode x x1 x2 xml:space y y1 y2`,
);

const NAMESPACES = { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' };
const PIXELS_IN_POINT = 4 / 3;

/** The root element of an SVG document. */
export function parseSvg(source: string): Element | undefined {
  return (
    findOne(({ name }) => name === 'svg', parseDocument(source, { xmlMode: true }).children) ?? undefined
  );
}

/** A diagram from a renderer's SVG. Its size is in pixels, and it has a `viewBox`, so it can be scaled. */
export function toPicture(source: string | Element): Drawing {
  const root = typeof source === 'string' ? parseSvg(source) : source;
  if (!root) return { failure: 'unsupported', reason: 'the result is not SVG' };
  const { attribs } = root;
  const [, , boxWidth, boxHeight] = (attribs.viewBox ?? '')
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  const given = [pixelsOf(attribs.width), pixelsOf(attribs.height)];
  const [width = 0, height = 0] = given.includes(undefined) ? [boxWidth, boxHeight] : given;
  if (!(width > 0 && height > 0 && Number.isFinite(width * height)))
    return { failure: 'unsupported', reason: 'the picture is empty' };
  attribs.viewBox ??= `0 0 ${width} ${height}`;
  attribs['font-family'] ??= 'sans-serif';
  Object.assign(attribs, { width: String(width), height: String(height) });
  delete attribs.preserveAspectRatio;
  attribs.style &&= attribs.style.replace(/(?<![\w-])(?:max-)?(?:width|height)\s*:[^;]*;?/g, '');
  return { svg: cleanSvg(root), width, height, depth: 0 };
}

function pixelsOf(length = ''): number | undefined {
  const points = parseLength(length, 'px');
  return points ? Number((points * PIXELS_IN_POINT).toFixed(2)) : undefined;
}

/** Writes out the elements and attributes that only draw. */
export function cleanSvg(root: Element): string {
  const ids = new Set<string>();

  function write(node: ChildNode): string {
    if (isText(node) || isCDATA(node)) return escapeXml(textContent(node));
    if (!isTag(node)) return '';
    if (node.name === 'feDropShadow') return writeDropShadow(node);
    if (!ELEMENTS.has(node.name)) return '';
    const attributes: Record<string, string> = {
      ...(node === root && NAMESPACES),
      ...cleanAttributes(node, ids),
    };
    const isDeadLink = node.name === 'a' && !attributes['xlink:href'];
    const name = isDeadLink ? (isInText(node) ? 'tspan' : 'g') : node.name;
    const text = () => (name === 'style' ? cleanCss(textContent(node)) : textContent(node));
    const content = TEXT_ONLY.has(name) ? escapeXml(text()) : node.children.map(write).join('');
    const list = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(value)}"`);
    return `<${name}${list.join('')}${content ? `>${content}</${name}>` : '/>'}`;
  }

  return write(root);
}

function isInText({ parent }: Element): boolean {
  return parent !== null && isTag(parent) && (parent.name === 'text' || isInText(parent));
}

/** SVG 1.1 lacks `feDropShadow`, so it is spelled out. */
function writeDropShadow({ attribs }: Element): string {
  const value = (name: string, otherwise: string): string => escapeXml(cleanCss(attribs[name] ?? otherwise));
  return (
    `<feGaussianBlur in="SourceAlpha" stdDeviation="${value('stdDeviation', '2')}"/>` +
    `<feOffset dx="${value('dx', '2')}" dy="${value('dy', '2')}" result="shape"/>` +
    `<feFlood flood-color="${value('flood-color', '#000')}" flood-opacity="${value('flood-opacity', '1')}"/>` +
    '<feComposite in2="shape" operator="in"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge>'
  );
}

function cleanAttributes({ name, attribs }: Element, ids: Set<string>): Record<string, string> {
  const kept: Record<string, string> = {};
  for (const [key, value] of Object.entries(attribs)) {
    if (!ATTRIBUTES.has(key) || value === '') continue;
    if (key === 'font-family') kept[key] = withFallbackFonts(value);
    else if (key !== 'id') kept[key] = cleanCss(value);
    else if (!ids.has(value)) kept.id = toXmlId(value);
  }
  if (attribs.id) ids.add(attribs.id);
  if (name === 'style') kept.type = 'text/css';
  const address = cleanAddress(name, attribs['xlink:href'] ?? attribs.href ?? '');
  if (address) kept['xlink:href'] = address;
  // Screen readers and EPUB need a name for each link.
  if (address && name === 'a') kept['xlink:title'] = attribs['xlink:title'] || address;
  return kept;
}

function cleanAddress(element: string, address: string): string | undefined {
  if (element === 'a') return /^(?:https?:\/\/|mailto:)/i.test(address) ? address : undefined;
  if (element === 'image')
    return /^data:image\/(?:png|jpeg|gif|webp|svg\+xml)[;,]/.test(address) ? address : undefined;
  return address.startsWith('#') ? `#${toXmlId(address.slice(1))}` : undefined;
}

function toXmlId(id: string): string {
  return id.replace(/[^\w.-]/gu, (sign) => `_${sign.codePointAt(0)}`).replace(/^(?![a-z_])/i, '_');
}

/** Removes whatever could fetch a file. A backslash could disguise that, and no renderer needs one. */
function cleanCss(css: string): string {
  return css
    .replaceAll('\\', '')
    .replace(/@import|image-set\(|\bsrc\(/gi, ' x-removed ')
    .replace(/url\(\s*["']?([^)"']*)["']?\s*\)?/gi, (_, address: string) => {
      if (address.startsWith('#')) return `url(#${toXmlId(address.slice(1))})`;
      return /^data:[\w/+.;=-]+,[\w+/=]*$/.test(address) ? `url(${address})` : 'none';
    })
    .replace(/(?<=font-family\s{0,9}:)[^;}]+(?![^{}]*src:)/g, withFallbackFonts);
}

/** A generic family is a different font on each machine, and none at all in a PDF. */
function withFallbackFonts(families: string): string {
  const stack = FONT_STACKS[classifyFont(families)];
  const own = families
    .split(',')
    .map((family) => family.replace(/!important|[^\p{L}\p{N} _+-]/gu, '').trim())
    .filter((family) => !/^(?:|sans|sansserif|monospaced)$/i.test(family))
    .filter((family) => !stack.toLowerCase().includes(family.toLowerCase()));
  if (own.includes('inherit')) return 'inherit';
  return [...own.map((family) => `'${family}'`), stack].join(',');
}

export function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');
}

export function findElements(root: Element, name: string): Element[] {
  return findAll((element) => element.name === name, root.children);
}
