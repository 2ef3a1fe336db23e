import type { AbstractBlock, AbstractNode, Block, Document, Inline } from '@asciidoctor/core';
import type { Place } from '../../core/finding.js';
import { imageAddress } from '../images.js';
import { onConvertNode } from '../internals/document.js';
import type { Table } from '../internals/nodes.js';
import type { SourceMapReader } from '../internals/source-map-reader.js';
import type { Message } from '../log.js';
import { wholeLine } from '../source-line.js';

interface SeenImage {
  readonly node: AbstractNode;
  readonly target: string;
  readonly address: string;
  /** `image`, `video` or `audio`. */
  readonly noun: string;
}

interface LoggedMessage extends Message {
  /** The block that was being converted. It places a message that has no cursor. */
  readonly during?: AbstractNode;
}

/** Watches a manual being parsed and converted, in any format, and keeps what the checks will ask about. */
export class ConversionRecorder {
  readonly document: Document;
  readonly messages: LoggedMessage[] = [];
  readonly xrefs: Inline[] = [];
  readonly images: SeenImage[] = [];
  /** Blocks whose lines are not AsciiDoc: code, literal text and passthroughs. */
  readonly verbatim: Block[] = [];
  readonly tables: Table[] = [];
  readonly #source: string;
  readonly #reader: SourceMapReader;
  #current: AbstractNode | undefined;

  constructor(source: string, document: Document, reader: SourceMapReader) {
    this.document = document;
    this.#source = source;
    this.#reader = reader;
    onConvertNode(document, (node) => this.#see(node));
  }

  recordMessage(message: Message): void {
    this.messages.push({ ...message, during: this.#current });
  }

  /** Where a node starts among the delivered lines, counting from 1. */
  positionOf(node: AbstractNode | undefined): number {
    let at = node;
    while (at && !(at as AbstractBlock).sourceLocation) at = at.getParent();
    return (at as AbstractBlock | undefined)?.sourceLocation?.lineno ?? 1;
  }

  placeOf(node: AbstractNode | undefined): Place {
    return this.placeAt({ lineno: this.positionOf(node) });
  }

  placeAt(cursor: { readonly lineno: number }): Place {
    return wholeLine(this.#reader.lineAt(cursor) ?? { text: '', path: this.#source, line: 1 });
  }

  #see(node: AbstractNode): void {
    if (node.isBlock()) {
      this.#current = node;
      const { contentModel } = node as Block;
      if (contentModel === 'verbatim' || contentModel === 'raw') this.verbatim.push(node as Block);
      if (node.context === 'table') this.tables.push(node as Table);
      if (node.context === 'image') this.#seeImage(node, String(node.attributes.target));
      if (node.context === 'video' || node.context === 'audio') this.#seeRecording(node);
      return;
    }
    const inline = node as Inline;
    if (inline.context === 'anchor' && inline.type === 'xref') this.xrefs.push(inline);
    if (inline.context === 'image' && inline.type === 'image') this.#seeImage(node, String(inline.target));
  }

  #seeRecording(node: AbstractNode): void {
    const { target, poster } = node.attributes;
    // On a video site, the poster is the site's name, and the target an id there.
    if (poster && !poster.includes('.')) return;
    this.#seeImage(node, String(target), node.context);
    if (poster) this.#seeImage(node, poster);
  }

  #seeImage(node: AbstractNode, target: string, noun = 'image'): void {
    this.images.push({ node, target, noun, address: imageAddress(node, target) });
  }
}
