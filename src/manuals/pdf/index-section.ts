import { getOrCreate, groupBy } from '../../text/collections.js';
import { compareText } from '../../text/finding.js';
import type { IndexKey, IndexTerm } from './draft.js';
import { attributeOf, type Scope } from './scope.js';
import { type Code, call, sequence } from './typst.js';

interface Entry {
  readonly key: IndexKey;
  readonly terms: IndexTerm[];
  readonly below: Map<string, Entry>;
}

/** The index of every term in the manual, by letter. The template looks up the page numbers. */
export function setIndex({ draft, loaded: { document } }: Scope): Code {
  const top = new Map<string, Entry>();
  for (const term of draft.terms) {
    let entry: Entry | undefined;
    for (const key of term.keys) {
      entry = getOrCreate(entry?.below ?? top, key.text, () => ({ key, terms: [], below: new Map() }));
    }
    entry?.terms.push(term);
  }

  const language = /^[a-z]{2,3}\b/i.exec(attributeOf(document, 'lang')?.replace('_', '-') ?? '')?.[0] ?? 'en';
  // English comes last, or an unknown language would sort by the machine's locale.
  const collator = new Intl.Collator([language, 'en'], { sensitivity: 'base', numeric: true });
  const sorted = (entries: Map<string, Entry>): Entry[] =>
    [...entries.values()].sort(
      ({ key: a }, { key: b }) => collator.compare(a.text, b.text) || compareText(a.text, b.text),
    );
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

  const groups = [...groupBy(sorted(top), ({ key }) => initialOf(key.text, collator))];
  const body = groups.flatMap(([letter, entries]) => [
    letter ? call('index-letter', [letter]) : undefined,
    ...entries.flatMap((entry) => lines(entry, 0)),
  ]);
  return call('index', [sequence(body)]);
}

/** É files under E in French, but Å is a letter of its own in Swedish. Signs and ideographs have no initial. */
function initialOf(text: string, collator: Intl.Collator): string {
  const first = /^\p{LC}/u.exec(text)?.[0].toUpperCase() ?? '';
  const bare = first.normalize('NFD').replace(/\p{M}/gu, '');
  return collator.compare(first, bare) === 0 ? bare : first;
}
