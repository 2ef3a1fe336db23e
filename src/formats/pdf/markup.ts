// The HTML that inline substitution and passthroughs leave, and what each element means on paper.
import type { ChildNode, Element } from 'domhandler';
import { parseDocument } from 'htmlparser2';
import { type InlineStyle, traitsOfRoles } from './inline-style.js';

const words = (list: string): Set<string> => new Set(list.split(' '));

const TRAITS = new Map<string, InlineStyle>(
  (
    [
      ['b strong h1 h2 h3 h4 h5 h6 dt summary th', 'strong'],
      ['em i cite var dfn', 'emphasis'],
      ['code tt samp pre x-formula', 'code'],
      ['u ins', '.underline'],
      ['s del strike', '.line-through'],
      ['mark', 'mark'],
      ['kbd', 'key'],
      ['sup', 'super'],
      ['sub', 'sub'],
      ['big', '.big'],
      ['small', '.small'],
    ] as const
  ).flatMap(([names, trait]) => names.split(' ').map((name) => [name, trait] as const)),
);

/** Elements that stand on lines of their own. */
export const BLOCKS = words(
  'p div pre h1 h2 h3 h4 h5 h6 ul ol li dl dt dd table tr caption blockquote details summary section article ' +
    'aside header footer nav main figure figcaption address center hr',
);

/** Elements whose content is not for readers. */
export const UNREAD = words('script style template');

/** Elements of which paper shows the words at most. */
export const UNSET = words(
  'table ul ol iframe object embed video audio canvas svg math form input button select textarea',
);

const PLAIN = words(
  'a span wbr abbr q time font label bdi bdo td thead tbody tfoot colgroup col source option',
);

/** A tag, with its name as the group, or else a lone `<`. Comments are passed over. */
const TAG =
  /<(?!!--)(?:\/?([a-z][\w-]*)(?=(?:\s+[\w:-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>"']+))?)*\s*\/?>))?/gi;

/**
 * Where `subs` leaves out specialchars, `copy <input> <file>` arrives unescaped. A browser would hide those words;
 * paper shows them. In code, only what the substitutions make counts as an element.
 */
export function parseMarkup(html: string, isCode: boolean): ChildNode[] {
  const closed = new Set(html.match(/(?<=<\/)[\w-]+(?=>)/g));
  const isDrawing = !isCode && (closed.has('svg') || closed.has('math'));
  function isElement(name: string): boolean {
    if (isDrawing || name.startsWith('x-') || name === 'br' || name === 'img') return true;
    if (isCode)
      return closed.has(name) && (TRAITS.has(name) || name === 'a' || name === 'span') && !BLOCKS.has(name);
    return [TRAITS, BLOCKS, UNREAD, UNSET, PLAIN].some((known) => known.has(name));
  }
  const escaped = html.replace(TAG, (start, name?: string) =>
    name && isElement(name.toLowerCase()) ? start : `&lt;${start.slice(1)}`,
  );
  return parseDocument(escaped).children;
}

export function traitsOf({ name, attribs }: Element): InlineStyle[] {
  const roles = attribs.class?.split(/\s+/) ?? [];
  if (name === 'b' && roles.includes('button')) return ['button'];
  const trait = TRAITS.get(name);
  return [...(trait ? [trait] : []), ...traitsOfRoles(name === 'pre' ? [...roles, 'pre-wrap'] : roles)];
}
