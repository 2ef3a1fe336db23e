import type { Inline } from '@asciidoctor/core';

import { restorePassthroughs } from '../../asciidoc/internals/nodes.js';

export interface IndexTerm {
  /** The primary term and those below it, as HTML. */
  readonly levels: readonly string[];
  readonly see: string | undefined;
  readonly seeAlso: readonly string[];
}

export interface AnchoredTerm extends IndexTerm {
  readonly id: string;
}

/** Marks where a term occurs, until it is known whether the manual has an index. */
export const TERM_MARK: RegExp = /<span data-term="(\d+)"><\/span>/g;

/** Marks where the entries go. */
export const INDEX_SLOT = '<!--galley:index-->';

/** Adds a term to the list, and gives its mark. */
export async function markTerm(terms: IndexTerm[], node: Inline): Promise<string> {
  // Passthroughs are still placeholders here, and Asciidoctor restores only those that reach the output.
  const restored = (texts: readonly string[]): Promise<string[]> =>
    Promise.all(texts.map((text) => restorePassthroughs(node.parent, text)));
  const levels = await restored(node.type === 'visible' ? [node.text] : node.getAttribute('terms', []));
  const [see] = await restored(node.hasAttribute('see') ? [node.getAttribute('see')] : []);
  const seeAlso = await restored(node.getAttribute('see-also', []));
  return `<span data-term="${terms.push({ levels, see, seeAlso }) - 1}"></span>`;
}
