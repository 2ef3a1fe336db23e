import type { Document } from '@asciidoctor/core';
import type { ParentNode } from 'domhandler';
import { digest } from '../../core/digest.js';
import { figureOf } from '../../figures/figure.js';
import { safeName } from '../html/asset-strategies.js';
import { elementsIn } from '../html/dom.js';
import { svgSource } from '../pdf/svg-file.js';

/** Moves each diagram from its data URI into a file named by its `target`, since some readers show only files. */
export function storeDiagrams(
  document: Document,
  bodies: Iterable<ParentNode>,
  files: Map<string, Buffer>,
): void {
  const names = new Map<string, string>();
  for (const block of document.findBy({ context: 'image', traverseDocuments: true })) {
    const figure = figureOf(block);
    if (!figure || names.has(block.attributes.target)) continue;
    const wanted = `diagrams/${safeName(figure.name ?? '')}.svg`;
    const isFree = wanted !== 'diagrams/.svg' && !files.has(wanted);
    const name = isFree ? wanted : `diagrams/${digest(figure.svg).slice(0, 12)}.svg`;
    names.set(block.attributes.target, name);
    files.set(name, Buffer.from(figure.svg));
  }
  if (names.size === 0) return;
  for (const body of bodies) {
    for (const { attribs } of elementsIn(body, ['img']))
      attribs.src = names.get(attribs.src ?? '') ?? attribs.src ?? '';
  }
}

const DOCTYPE = /<!DOCTYPE\s+svg\b[^[>]*(?:\[(.*?)\]\s*)?>\s*/s;
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')\s*>/g;

/** EPUB forbids the DOCTYPE that Graphviz and Illustrator write. The entities that it declares are expanded. */
export function withoutSvgDoctype(name: string, bytes: Buffer): Buffer {
  const source = name.endsWith('.svg') ? svgSource(bytes) : undefined;
  const [doctype, declarations = ''] = DOCTYPE.exec(source ?? '') ?? [];
  if (!source || !doctype) return bytes;
  const entities = new Map(
    [...declarations.matchAll(ENTITY)].map(([, key, double, single]) => [key, double ?? single]),
  );
  const expanded = source
    .replace(doctype, '')
    .replace(/&([\w.-]+);/g, (reference, key) => entities.get(key) ?? reference);
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${expanded.trimStart()}`);
}
