import { getOrCreate, groupBy } from '../../core/collections.js';
import { languageOf } from '../html/language.js';
import { indexOrder } from '../index-order.js';
import { attributeOf } from '../node-attributes.js';
import type { PdfContext } from './context.js';
import { type Code, call, sequence } from './typst.js';
import type { IndexKey, IndexTerm } from './typst-document.js';

interface Entry {
  readonly key: IndexKey;
  readonly terms: IndexTerm[];
  readonly below: Map<string, Entry>;
}

/** The index of every term in the manual, by letter. The template looks up the page numbers. */
export function renderIndex({ draft, loaded: { document } }: PdfContext): Code {
  const top = new Map<string, Entry>();
  for (const term of draft.terms) {
    let entry: Entry | undefined;
    for (const key of term.keys) {
      entry = getOrCreate(entry?.below ?? top, key.text, () => ({ key, terms: [], below: new Map() }));
    }
    entry?.terms.push(term);
  }

  const order = indexOrder(languageOf(document));
  const sorted = (entries: Map<string, Entry>): Entry[] =>
    [...entries.values()].sort((a, b) => order.compare(a.key.text, b.key.text));
  const labels = {
    see: attributeOf(document, 'index-see-label') ?? 'see',
    seeAlso: attributeOf(document, 'index-see-also-label') ?? 'see also',
  };

  function lines({ key, terms, below }: Entry, depth: number): Code[] {
    const pointers = (['see', 'seeAlso'] as const).flatMap((kind) => {
      const others = new Map(terms.flatMap((term) => term[kind]).map(({ text, code }) => [text, code]));
      return others.size > 0 ? [call('index-pointer', [labels[kind], [...others.values()]])] : [];
    });
    const ids = terms.filter(({ see }) => see.length === 0).map(({ id }) => id);
    const line = call('index-entry', [depth, key.code, ids, sequence(pointers)]);
    return [line, ...sorted(below).flatMap((entry) => lines(entry, depth + 1))];
  }

  const groups = [...groupBy(sorted(top), ({ key }) => order.initialOf(key.text))];
  const body = groups.flatMap(([letter, entries]) => [
    letter ? call('index-letter', [letter]) : undefined,
    ...entries.flatMap((entry) => lines(entry, 0)),
  ]);
  return call('index', [sequence(body)]);
}
