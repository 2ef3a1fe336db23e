// Asciidoctor has no extension point for its inline substitutions. These hooks let a dialect replace two of them.
import { AbstractNode, type Document } from '@asciidoctor/core';

/** Converts one piece of quoted text. `type` is Asciidoctor's, such as `strong`. */
export type QuoteConverter = (type: string, text: string, attributes: string | undefined) => Promise<string>;

export interface SubstitutionHooks {
  /** Replaces attribute references. `standard` is Asciidoctor's own step. */
  attributes(text: string, node: AbstractNode, standard: (text: string) => string): string;
  /** Replaces quoted text. It is used only while the document is in compatibility mode. */
  quotes(text: string, convert: QuoteConverter): Promise<string>;
}

interface Substitutor extends AbstractNode {
  subAttributes(text: string, options?: object): string | null;
  subQuotes(text: string): Promise<string>;
  convertQuotedText(match: readonly (string | undefined)[], type: string, scope: string): Promise<string>;
}

const hooksByDocument = new WeakMap<Document, SubstitutionHooks>();
const nodes = AbstractNode.prototype as Substitutor;
let isInstalled = false;

/** The hooks also apply to the documents within its table cells. */
export function hookSubstitutions(document: Document, hooks: SubstitutionHooks): void {
  hooksByDocument.set(document, hooks);
  if (!isInstalled) install();
  isInstalled = true;
}

function hooksOf(document: Document): SubstitutionHooks | undefined {
  return document.parentDocument ? hooksOf(document.parentDocument) : hooksByDocument.get(document);
}

function install(): void {
  const { subAttributes, subQuotes } = nodes;
  nodes.subAttributes = function (text, options) {
    const hooks = hooksOf(this.document);
    if (!hooks) return subAttributes.call(this, text, options);
    // Null tells the caller that a target has an undefined attribute in it.
    let isDropped = false;
    const result = hooks.attributes(text, this, (part) => {
      const substituted = subAttributes.call(this, part, options);
      isDropped ||= substituted === null;
      return substituted ?? '';
    });
    return isDropped ? null : result;
  };
  nodes.subQuotes = function (text) {
    const hooks = this.document.compatMode ? hooksOf(this.document) : undefined;
    if (!hooks) return subQuotes.call(this, text);
    return hooks.quotes(text, (type, content, attributes) =>
      this.convertQuotedText(['', attributes, content], type, 'unconstrained'),
    );
  };
}
