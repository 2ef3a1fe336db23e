import { type AbstractBlock, type Document, TreeProcessor } from '@asciidoctor/core';

// Asciidoctor.js substitutes all titles first, then list items and cells, and paragraphs last, and each group
// starts its counters anew. Ruby goes in reading order. So the counting is rehearsed in that order, and each text
// is later substituted under the values that it met.

const COUNTER = /(?<!\\)\{counter2?:([^:}\n]+)(?::([^}\n]*))?\}/g;

/** What Asciidoctor's types leave out. */
interface TextNode extends AbstractBlock {
  readonly rawTitle?: string | null;
  readonly lines?: readonly string[];
  /** The source of a list item or a cell. */
  readonly _text?: string | null;
  /** A cell's substitutions. */
  readonly _subs?: readonly string[] | null;
  readonly passthroughs: unknown[];
  text: string;
  extractPassthroughs(text: string): string;
  applySubs(text: string | readonly string[], subs?: readonly string[]): Promise<string>;
  precomputeText(): Promise<void>;
}

export class Counters extends TreeProcessor {
  readonly #source: () => readonly { readonly text: string }[];
  readonly #inCells: TextNode[] = [];

  constructor(source: () => readonly { readonly text: string }[]) {
    super();
    this.#source = source;
  }

  override process(document: Document): undefined {
    const used = this.#source().flatMap(({ text }) =>
      text.includes('{counter') ? Array.from(text.matchAll(COUNTER), ([, name = '']) => name) : [],
    );
    const names = [...new Set(used)].filter((name) => !document.isAttributeLocked(name));
    if (names.length === 0) return;
    const initial = { ...document.attributes };
    for (const node of document.findBy({ traverseDocuments: true }) as TextNode[]) {
      const isInCell = node.document !== document;
      if (!isInCell) document.playbackAttributes(node.attributes);
      for (const text of textsOf(node)) {
        const counted = names.filter((name) => text.includes(name));
        if (counted.length === 0) continue;
        freezeCounterValues(document, counted, node, text);
        precountCounters(document, counted, node, text);
        if (isInCell && text === node._text) this.#inCells.push(node);
      }
    }
    restore(document, Object.keys({ ...initial, ...document.attributes }), initial);
  }

  /** An AsciiDoc cell is parsed before the tree is whole, so its items were substituted before the rehearsal. */
  async recountCells(): Promise<void> {
    for (const node of this.#inCells) {
      node.text = node._text ?? '';
      await node.precomputeText();
    }
  }
}

/** The parser substitutes the title of anything that has an id, in Ruby too. */
function textsOf(node: TextNode): string[] {
  const title = node.id || node.context === 'section' ? undefined : node.rawTitle;
  const body = (node._subs ?? node.subs)?.includes('attributes')
    ? (node._text ?? node.lines?.join('\n'))
    : undefined;
  return [title ?? '', body ?? ''].filter((text) => text.includes('{'));
}

function freezeCounterValues(
  document: Document,
  counters: readonly string[],
  node: TextNode,
  pinned: string,
): void {
  const values = Object.fromEntries(counters.map((name) => [name, document.attributes[name]]));
  const substitute = node.applySubs.bind(node);
  node.applySubs = (text, subs) => {
    if ([text].flat().join('\n') === pinned) restore(document, counters, values);
    return substitute(text, subs);
  };
}

function precountCounters(
  document: Document,
  counters: readonly string[],
  node: TextNode,
  text: string,
): void {
  const open = node.contentModel === 'verbatim' ? text : node.extractPassthroughs(text);
  node.passthroughs.length = 0;
  for (const [, name = '', seed] of open.matchAll(COUNTER)) {
    if (counters.includes(name)) document.counter(name, seed);
  }
}

function restore(document: Document, names: readonly string[], values: Record<string, unknown>): void {
  for (const name of names) {
    if (values[name] === undefined) delete document.attributes[name];
    else document.attributes[name] = values[name];
  }
}
