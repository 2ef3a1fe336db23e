import { render as serialize } from 'dom-serializer';
import {
  type AnyNode,
  Element,
  hasChildren,
  isCDATA,
  isComment,
  isDirective,
  isTag,
  isText,
} from 'domhandler';
import { textContent } from 'domutils';
import { getOrCreate } from '../../core/collections.js';

// dom-serializer's XML mode is of no use here: it writes every non-ASCII letter as a number, and passes on
// the names, comments and control characters of a passthrough that XML forbids.

const VOID = new Set('area base br col embed hr img input link meta param source track wbr'.split(' '));
const NAME = /^(?:(?:xml|xmlns|xl|xlink|epub|mml|xi):)?[a-z_][\w.-]*$/i;
const NAMESPACES: ReadonlyMap<string, object> = new Map([
  ['svg', { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' }],
  ['math', { xmlns: 'http://www.w3.org/1998/Math/MathML' }],
]);
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Text as XML takes it. A control character, which XML has no way to write, becomes its picture: ␛. */
export function xmlText(text: string): string {
  return printable(text).replace(/[&<>]/g, (character) => ENTITIES[character] ?? character);
}

export function xmlAttribute(text: string): string {
  return xmlText(text).replaceAll('"', '&quot;');
}

function printable(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, (character) =>
    character < ' ' ? String.fromCharCode(0x2400 + character.charCodeAt(0)) : '',
  );
}

/** Well-formed XML, whatever was parsed. As `xhtml`, an HTML parser reads it the same. */
export function toXml(node: AnyNode, dialect: 'xhtml' | 'xml'): string {
  if (isText(node)) return xmlText(node.data);
  if (isCDATA(node)) return xmlText(textContent(node));
  if (isComment(node)) return '';
  if (isDirective(node)) return directive(node.data, dialect);
  const content = hasChildren(node) ? node.children.map((child) => toXml(child, dialect)).join('') : '';
  if (!isTag(node) || !NAME.test(node.name)) return content;
  const start = `<${node.name}${attributesOf(node, dialect)}`;
  if (content === '' && (dialect === 'xml' || VOID.has(node.name))) return `${start}/>`;
  const isCode = dialect === 'xhtml' && (node.name === 'script' || node.name === 'style');
  return `${start}>${isCode && content.includes('&') ? wrapInCdata(textContent(node)) : content}</${node.name}>`;
}

function directive(data: string, dialect: string): string {
  if (dialect === 'xhtml') return data.toLowerCase() === '!doctype html' ? '<!DOCTYPE html>' : '';
  return data.startsWith('?') ? `<${data.replace(/\??$/, '?')}>` : '';
}

function wrapInCdata(code: string): string {
  const bare = printable(code).replace(/<!\[CDATA\[|\]\]>/g, (mark) =>
    code.includes('<![CDATA[') ? '' : mark,
  );
  return `/*<![CDATA[*/${bare.replaceAll(']]>', ']]]]><![CDATA[>')}\n/*]]>*/`;
}

function attributesOf(element: Element, dialect: string): string {
  const { name, attribs } = element;
  const nameOf = (key: string): string =>
    dialect === 'xhtml' && isInSvg(element) ? svgAttributeName(key) : key;
  const all = { ...(dialect === 'xhtml' && NAMESPACES.get(name)), ...attribs };
  return Object.entries(all)
    .filter(([key]) => NAME.test(key))
    .map(([key, value]) => ` ${nameOf(key)}="${xmlAttribute(value)}"`)
    .join('');
}

function isInSvg(node: AnyNode | null): boolean {
  return node !== null && isTag(node) && (node.name === 'svg' || isInSvg(node.parent));
}

const svgAttributeNames = new Map<string, string>();

/** An HTML parser reads `viewBox` as `viewbox`. dom-serializer knows SVG's spellings, but does not export them. */
function svgAttributeName(name: string): string {
  return getOrCreate(svgAttributeNames, name, () => {
    return /^<svg ([^=]+)=/.exec(serialize(new Element('svg', { [name]: '1' })))?.[1] ?? name;
  });
}
