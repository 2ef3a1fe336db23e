// What a dialect must change, and Asciidoctor has no extension point for: some inline substitutions, and the files
// in which it reads directives.
import { AbstractNode, type Document } from '@asciidoctor/core';

/** Converts one piece of quoted text. `type` is Asciidoctor's, such as `strong`. */
export type QuoteConverter = (type: string, text: string, attributes: string | undefined) => Promise<string>;

export interface SubstitutionHooks {
  /** Replaces attribute references. `standard` is Asciidoctor's own step. */
  attributes(text: string, node: AbstractNode, standard: (text: string) => string): string;
  /** Adjusts what Asciidoctor has made of `...`, `--`, `(C)` and the like. */
  replacements(replaced: string): string;
  /** Replaces quoted text. It is used only while the document is in compatibility mode. */
  quotes(text: string, convert: QuoteConverter): Promise<string>;
}

interface Substitutor extends AbstractNode {
  subAttributes(text: string, options?: object): string | null;
  subQuotes(text: string): Promise<string>;
  subReplacements(text: string): string;
  convertQuotedText(match: readonly (string | undefined)[], type: string, scope: string): Promise<string>;
}

interface IncludingReader {
  readonly includeDepth: number;
  processLines: boolean;
  pushInclude(...include: unknown[]): unknown;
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

/** Asciidoctor reads directives only in included files with an AsciiDoc extension. `isWanted` may add the next one. */
export function readDirectivesIn(document: Document, isWanted: () => boolean): void {
  const reader = document.reader as unknown as IncludingReader;
  const { pushInclude } = reader;
  reader.pushInclude = (...include) => {
    const depth = reader.includeDepth;
    const result = pushInclude.apply(reader, include);
    if (reader.includeDepth > depth && isWanted()) reader.processLines = true;
    return result;
  };
}

function hooksOf(document: Document): SubstitutionHooks | undefined {
  return document.parentDocument ? hooksOf(document.parentDocument) : hooksByDocument.get(document);
}

function install(): void {
  const { subAttributes, subQuotes, subReplacements } = nodes;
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
  nodes.subReplacements = function (text) {
    const replaced = subReplacements.call(this, text);
    return hooksOf(this.document)?.replacements(replaced) ?? replaced;
  };
  nodes.subQuotes = function (text) {
    const hooks = this.document.compatMode ? hooksOf(this.document) : undefined;
    if (!hooks) return subQuotes.call(this, text);
    return hooks.quotes(text, (type, content, attributes) =>
      this.convertQuotedText(['', attributes, content], type, 'unconstrained'),
    );
  };
}
