import type { AbstractNode, Document } from '@asciidoctor/core';

// Changes to one document for which Asciidoctor has no extension point.

interface ParsingDocument {
  readonly _attributesModified: ReadonlySet<string>;
  finalizeHeader(...rest: unknown[]): unknown;
}

interface Converter {
  convert(node: AbstractNode, ...rest: unknown[]): unknown;
}

/** Calls `listener` between the header and the body, with the names of the attributes that the header set or unset. */
export function onHeaderEnd(document: Document, listener: (setInHeader: ReadonlySet<string>) => void): void {
  const parsing = document as unknown as ParsingDocument;
  const finalizeHeader = parsing.finalizeHeader.bind(document);
  parsing.finalizeHeader = (...rest) => {
    listener(parsing._attributesModified);
    return finalizeHeader(...rest);
  };
}

/** Calls `listener` before each node is converted, whichever converter the document has. */
export function onConvertNode(document: Document, listener: (node: AbstractNode) => void): void {
  const converter: Converter = document.converter;
  const convert = converter.convert.bind(converter);
  converter.convert = (node, ...rest) => {
    listener(node);
    return convert(node, ...rest);
  };
}

/** `readAsset` reads the real file system even in secure mode, which would let a manual reach outside the snapshot. */
export function forbidDiskReads(document: Document): void {
  document.readAsset = async () => null;
}
