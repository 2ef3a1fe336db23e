import type { ChildNode, Element } from 'domhandler';
import { element, rewriteChildren } from '../html/dom.js';

/** Elements that a passthrough may bring, and that DocBook does not have. */
export const HTML_ONLY: ReadonlySet<string> = new Set(
  `a aside b big br button center cite dd del details dfn div dl dt em font form h1 h2 h3 h4 h5 h6 hr i iframe img
  input ins kbd li mark nav object ol p pre q s samp script small span strike strong style sub summary sup svg td
  th tr tt u ul var video wbr`.split(/\s+/),
);

const FROM_HTML: ReadonlyMap<string, readonly [name: string, role?: string]> = new Map([
  ['b', ['emphasis', 'strong']],
  ['strong', ['emphasis', 'strong']],
  ['i', ['emphasis']],
  ['em', ['emphasis']],
  ['u', ['emphasis', 'underline']],
  ['sub', ['subscript']],
  ['sup', ['superscript']],
]);

/** These hold text, phrases and links, but no other markup. */
const TEXT_ONLY = /^(?:literal|superscript|subscript|keycap|gui\w+)$/;
const ANYWHERE = /^(?:phrase|link|xref|anchor|indexterm|inlinemediaobject|su(?:per|b)script|replaceable)$/;

/** Fixes one inline element. Gives what replaces it, or undefined where it stays. */
export function fixInline(element: Element): (ChildNode | string)[] | undefined {
  if (HTML_ONLY.has(element.name.toLowerCase())) return fromHtml(element);
  return TEXT_ONLY.test(element.name) ? [element, ...flatten(element)] : undefined;
}

function fromHtml({ name, attribs, children }: Element): (ChildNode | string)[] {
  if (name === 'script' || name === 'style') return [];
  // An XML parser takes what follows an unclosed <br> or <img> for its content.
  if (name === 'br' || name === 'img') return [attribs.alt ?? ' ', ...children];
  const id = attribs.id ?? attribs.name;
  const anchor = id ? [element('anchor', { 'xml:id': id })] : [];
  if (attribs.href) return [...anchor, element('link', { 'xl:href': attribs.href }, children)];
  const [own, role] = FROM_HTML.get(name) ?? [];
  if (!own) return [...anchor, ...children];
  const made = element(own, role ? { role } : {}, children);
  return [...anchor, ...(fixInline(made) ?? [made])];
}

/** Turns the markup inside into phrases with roles, and gives the footnotes, which it takes out. */
export function flatten(parent: Element, notes: Element[] = []): Element[] {
  rewriteChildren(parent, (child) => {
    if (child.name === 'footnote' || child.name === 'footnoteref') {
      notes.push(child);
      return [];
    }
    if (child.name === 'alt') return [];
    if (child.name !== 'phrase' && ANYWHERE.test(child.name)) return undefined;
    flatten(child, notes);
    return [element('phrase', { role: child.attribs.role ?? child.name }, child.children)];
  });
  return notes;
}
