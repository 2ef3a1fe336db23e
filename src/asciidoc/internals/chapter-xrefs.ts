import type { AbstractBlock, AbstractNode, Document, Inline } from '@asciidoctor/core';
import { once } from '../../core/collections.js';
import { onConvertNode } from './document.js';

/**
 * Asciidoctor turns `xref:chapter.adoc[]` into a link to `#` where that chapter is included, and forgets which file
 * was named. It asks its catalog of includes just before, so the last name asked for is that file. `holds` says
 * whether a node comes from the file that a name stands for.
 */
export function linkToIncludedChapters(
  document: Document,
  holds: (name: string, node: AbstractNode) => boolean,
): void {
  let lastName: string | undefined;
  document.catalog.includes = new Proxy(document.catalog.includes, {
    get(includes, name, receiver) {
      if (typeof name === 'string') lastName = name;
      return Reflect.get(includes, name, receiver);
    },
  });
  const withIds = once(() => document.findBy({}, (block: AbstractBlock) => Boolean(block.id)));
  onConvertNode(document, (node) => {
    const xref = node as Inline;
    if (xref.context !== 'anchor' || xref.type !== 'xref') return;
    const name = lastName;
    lastName = undefined;
    if (name === undefined || xref.target !== '#' || !document.isParsed()) return;
    const id = withIds().find((block) => holds(name, block))?.id;
    if (!id) return;
    xref.target = `#${id}`;
    Object.assign(xref.attributes, { refid: id, fragment: id });
  });
}
