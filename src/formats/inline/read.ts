// Asciidoctor substitutes inline markup within strings, so inline content reaches us as HTML. This is its only reader.
import { type AnyNode, type Element, isTag, isText } from 'domhandler';
import { findOne, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import type { Figure } from '../../figures/figure.js';
import { type Inline, type InlineStyle, type RawElement, stylesOfRoles } from './model.js';

const words = (list: string): Set<string> => new Set(list.split(' '));

const STYLES = new Map<string, InlineStyle>(
  (
    [
      ['b strong h1 h2 h3 h4 h5 h6 dt summary th', 'strong'],
      ['em i cite var dfn', 'emphasis'],
      ['code tt samp pre', 'code'],
      ['u ins', '.underline'],
      ['s del strike', '.line-through'],
      ['mark', 'mark'],
      ['kbd', 'key'],
      ['sup', 'super'],
      ['sub', 'sub'],
      ['big', '.big'],
      ['small', '.small'],
    ] as const
  ).flatMap(([names, style]) => names.split(' ').map((name) => [name, style] as const)),
);

const BLOCKS = words(
  'p div pre h1 h2 h3 h4 h5 h6 ul ol li dl dt dd table tr caption blockquote details summary section article ' +
    'aside header footer nav main figure figcaption address center hr',
);
const HIDDEN = words('script style template');
const NEEDS_BROWSER = words(
  'table ul ol iframe object embed video audio canvas svg math form input button select textarea',
);
const PLAYERS = words('audio video iframe');
const UNSTYLED = words(
  'a span wbr abbr q time font label bdi bdo td thead tbody tfoot colgroup col source option',
);

/** A tag, with its name as the group, or else a lone `<`. Comments are passed over. */
const TAG =
  /<(?!!--)(?:\/?([a-z][\w-]*)(?=(?:\s+[\w:-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>"']+))?)*\s*\/?>))?/gi;

/**
 * Reads the converted content of one block. Where `subs` leaves out specialchars, `copy <input> <file>` arrives
 * unescaped. A browser would hide those words, but here they are text. In code, only the tags that Asciidoctor's
 * substitutions make count as elements.
 */
export function parseInline(html: string, isCode = false, figures: readonly Figure[] = []): Inline[] {
  if (!/[<&]/.test(html)) return [{ kind: 'text', text: html }];
  const closed = new Set(html.match(/(?<=<\/)[\w-]+(?=>)/g));
  const isDrawing = !isCode && (closed.has('svg') || closed.has('math'));
  function isElement(name: string): boolean {
    if (isDrawing || name.startsWith('x-') || name === 'br' || name === 'img') return true;
    if (isCode)
      return closed.has(name) && (STYLES.has(name) || name === 'a' || name === 'span') && !BLOCKS.has(name);
    return [STYLES, BLOCKS, HIDDEN, NEEDS_BROWSER, UNSTYLED].some((known) => known.has(name));
  }
  const escaped = html.replace(TAG, (start, name?: string) =>
    name && isElement(name.toLowerCase()) ? start : `&lt;${start.slice(1)}`,
  );
  return readInline(parseDocument(escaped).children, figures);
}

/** Reads HTML that is already parsed. The elements named `x-…` are those of `converter.ts`. */
export function readInline(nodes: readonly AnyNode[], figures: readonly Figure[] = []): Inline[] {
  return nodes.flatMap((node): Inline[] => {
    if (isText(node)) return [{ kind: 'text', text: node.data }];
    if (!isTag(node)) return [];
    const special = readSpecial(node, figures);
    return special ? [special] : readMarkup(node, figures);
  });
}

function readSpecial(element: Element, figures: readonly Figure[]): Inline | undefined {
  const { name, attribs, children } = element;
  const parts = (part: string): Inline[][] =>
    children.flatMap((child) =>
      isTag(child) && child.name === part ? [readInline(child.children, figures)] : [],
    );
  switch (name) {
    case 'br':
      return { kind: 'line-break' };
    case 'img':
      return { kind: 'image', attributes: attribs };
    case 'x-callout':
      return { kind: 'callout', number: textContent(element) };
    case 'x-note':
      return { kind: 'footnote', name: attribs.name ?? '', children: readInline(children, figures) };
    case 'x-term':
      return { kind: 'index-term', levels: parts('x-key'), see: parts('x-see'), seeAlso: parts('x-also') };
    case 'x-icon':
      return { kind: 'icon', name: attribs.name ?? '', alt: textContent(element), attributes: attribs };
    case 'x-formula': {
      const notation = attribs.notation === 'asciimath' ? 'asciimath' : 'latexmath';
      return {
        kind: 'formula',
        notation,
        source: textContent(element),
        figure: figures[Number(attribs.figure)],
      };
    }
  }
  const isMark = name === 'sup' && attribs.class?.startsWith('footnote');
  return isMark ? { kind: 'footnote-mark', children: readInline(children, figures) } : undefined;
}

/** One element may be an anchor, a link and a style at once. They nest in that order. */
function readMarkup(element: Element, figures: readonly Figure[]): Inline[] {
  const { name, attribs } = element;
  if (HIDDEN.has(name))
    return [{ kind: 'element', name, display: 'hidden', needsBrowser: true, children: [] }];
  let children = readInline(element.children, figures);
  const styles = stylesOf(element);
  if (styles.length > 0) children = [{ kind: 'styled', styles, children }];
  if (name === 'a' && attribs.href) children = [{ kind: 'link', address: attribs.href, children }];
  if (attribs.id) children = [{ kind: 'anchor', id: attribs.id }, ...children];

  const display = displayOf(name);
  const needsBrowser = NEEDS_BROWSER.has(name);
  if (display === 'inline' && !needsBrowser) return children;
  return [{ kind: 'element', name, display, needsBrowser, address: playedAddress(element), children }];
}

function stylesOf({ name, attribs }: Element): InlineStyle[] {
  const roles = attribs.class?.split(/\s+/) ?? [];
  if (name === 'b' && roles.includes('button')) return ['button'];
  const style = STYLES.get(name);
  return [...(style ? [style] : []), ...stylesOfRoles(name === 'pre' ? [...roles, 'pre-wrap'] : roles)];
}

function displayOf(name: string): RawElement['display'] {
  if (name === 'td' || name === 'th') return 'cell';
  return BLOCKS.has(name) ? 'block' : 'inline';
}

function playedAddress({ name, attribs, children }: Element): string | undefined {
  if (!PLAYERS.has(name)) return undefined;
  return attribs.src ?? findOne((child) => child.name === 'source', children)?.attribs.src ?? name;
}
