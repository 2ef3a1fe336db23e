import type { Element } from 'domhandler';
import { become, elementsIn } from '../html/dom.js';

/** Makes each id a unique XML name, and each reference one that leads to an id. */
export function fixIds(root: Element): void {
  const all = [root, ...elementsIn(root)];
  const names = new Map<string, string>();
  const taken = new Set<string>();
  for (const { attribs } of all) {
    const id = attribs['xml:id'];
    if (id === undefined) continue;
    // With an empty `idprefix`, the id of "1st Steps" starts with a digit.
    let name = id.replace(/[^\p{L}\p{Nd}_.-]|[ªµº]/gu, '_').replace(/^(?![\p{L}_])/u, '_');
    if (taken.has(name)) name += `_${taken.size}`;
    taken.add(name);
    if (!names.has(id)) names.set(id, name);
    attribs['xml:id'] = name;
  }
  for (const element of all) {
    const { linkend, arearefs } = element.attribs;
    if (arearefs) element.attribs.arearefs = arearefs.replace(/\S+/g, (id) => names.get(id) ?? id);
    if (linkend === undefined) continue;
    const name = names.get(linkend);
    if (name) element.attribs.linkend = name;
    else become(element, 'phrase', {}, element.children.length > 0 ? element.children : [`[${linkend}]`]);
  }
}
