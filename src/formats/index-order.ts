import { compareText } from '../core/finding.js';

export interface IndexOrder {
  compare(a: string, b: string): number;
  /** The letter that a term stands under. Signs and ideographs have none. */
  initialOf(term: string): string | undefined;
}

/** How an index is arranged in a language. */
export function indexOrder(language: string): IndexOrder {
  // English comes last, or an unknown language would sort by the machine's locale.
  const locales = [language, 'en'];
  const collator = new Intl.Collator(locales, { sensitivity: 'base', numeric: true });
  return {
    compare: (a, b) => collator.compare(a, b) || compareText(a, b),
    initialOf(term) {
      const initial = /^\p{LC}/u.exec(term)?.[0].toLocaleUpperCase(locales);
      // É stands under E in French, while Å has a letter of its own in Swedish.
      const [base = ''] = initial?.normalize('NFD') ?? '';
      return initial && collator.compare(initial, base) === 0 ? base : initial;
    },
  };
}
