import { AbstractNode, type Document, Section } from '@asciidoctor/core';

// Two steps of Asciidoctor's take time with the square of their input, and no hook reaches either.

type Guard = (node: AbstractNode, text: string) => void;

interface Substitutor extends AbstractNode {
  applySubs(text: string | string[], subs?: readonly string[] | null): Promise<unknown>;
}

/** No shorter text takes long, whatever its markup. */
const LONG_TEXT = 4096;

let guard: Guard | undefined;

/** From now on, `next` sees each long text before its inline markup is read. Manuals are rendered in turn. */
export function guardMarkup(next: Guard): void {
  guard = next;
}

const nodes = AbstractNode.prototype as Substitutor;
const { applySubs } = nodes;
nodes.applySubs = function (text, subs) {
  if (text.length > LONG_TEXT && (!subs || subs.includes('quotes') || subs.includes('macros')))
    guard?.(this, String(text));
  return applySubs.call(this, text, subs);
};

const lastNumbers = new WeakMap<Document, Map<string, number>>();
const { generateId } = Section;

/** The same ids. Asciidoctor counts up from 2 again for each repeat of a title. */
Section.generateId = (title, document: Document) => {
  const id = generateId(title, { attributes: document.attributes });
  const { refs } = document.catalog;
  if (!(id in refs)) return id;
  const numbers = lastNumbers.get(document) ?? new Map<string, number>();
  const stem = id + (document.attributes.idseparator ?? '_');
  let number = numbers.get(stem) ?? 2;
  while (`${stem}${number}` in refs) number += 1;
  lastNumbers.set(document, numbers.set(stem, number));
  return `${stem}${number}`;
};
