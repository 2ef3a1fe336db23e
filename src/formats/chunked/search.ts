import { nearest } from '../../core/nearest.js';
import type { SearchSection } from './site-data.js';

// The search that runs in the reader's browser. It scans the manual's text instead of using an indexing library:
// building an inverted index would take longer than the rest of the site, and a scan needs no word boundaries, so
// it finds Chinese text, parts of identifiers and operators alike.

export interface SearchHit {
  readonly section: SearchSection;
  readonly excerpt: string;
}

export interface SearchResult {
  /** The folded words that were looked for. A misspelt word is replaced by the manual's closest one. */
  readonly terms: readonly string[];
  readonly total: number;
  /** The best hits, in order. */
  readonly hits: readonly SearchHit[];
}

export type Span = readonly [start: number, end: number];

interface FoldedSection {
  readonly section: SearchSection;
  readonly title: string;
  readonly parents: string;
  readonly text: string;
}

const MAX_HITS = 30;
const MAX_TERMS = 12;
/** More occurrences in one section add next to nothing to its rank. */
const MAX_OCCURRENCES = 40;
const EXCERPT_LENGTH = 170;
const EXCERPT_LEAD = 45;

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const NUMBERING = /^[a-z]?[\d.]+ /;
const LETTER = /[\p{L}\p{N}]/u;
/** Accents, and the vowel points of Hebrew and Arabic. In other scripts a mark makes another letter. */
const OPTIONAL_MARKS = /[\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u0640\u064b-\u0652\u00ad\u200b\u2060]/g;
const PLAIN_FORMS: Readonly<Record<string, string>> = {
  '’': "'",
  '‘': "'",
  '“': '"',
  '”': '"',
  ß: 'ss',
  ς: 'σ',
};
const foldedCharacters = new Map<string, string>();

function foldCharacter(character: string): string {
  let folded = foldedCharacters.get(character);
  if (folded === undefined) {
    const bare = character.normalize('NFKD').toLowerCase().replace(OPTIONAL_MARKS, '').normalize();
    folded = PLAIN_FORMS[bare] ?? bare;
    foldedCharacters.set(character, folded);
  }
  return folded;
}

/** Text without the differences that a search ignores: case, accents, width and the shape of quotes. */
export function fold(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, foldCharacter).toLowerCase();
}

/** Where the terms occur in a text that is not folded, in order and without overlaps. */
export function findTerms(text: string, terms: readonly string[]): Span[] {
  let folded = '';
  const origins: number[] = [];
  let position = 0;
  for (const character of text) {
    folded += foldCharacter(character);
    while (origins.length < folded.length) origins.push(position);
    position += character.length;
  }
  const originAfter = (end: number): number => {
    let next = end;
    while (origins[next] === origins[end - 1]) next += 1;
    return origins[next] ?? text.length;
  };
  const found = terms.flatMap((term) =>
    occurrences(folded, term, Infinity).map((at): Span => [origins[at] ?? 0, originAfter(at + term.length)]),
  );
  const spans: Span[] = [];
  for (const [start, end] of found.sort((a, b) => a[0] - b[0])) {
    const last = spans.at(-1);
    if (last && start <= last[1]) spans[spans.length - 1] = [last[0], Math.max(end, last[1])];
    else spans.push([start, end]);
  }
  return spans;
}

/** Whether a folded character is a letter or digit of a script that puts spaces between its words. */
function isWordCharacter(character = ' '): boolean {
  if (character < '\x80')
    return (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9');
  return LETTER.test(character) && !UNSPACED.test(character);
}

function isBoundary(text: string, position: number): boolean {
  return !isWordCharacter(text[position - 1]) || !isWordCharacter(text[position]);
}

/** A short term counts only at the start of a word, or it would be found everywhere. */
function occurrences(text: string, term: string, most: number): number[] {
  const found: number[] = [];
  for (
    let at = text.indexOf(term);
    at >= 0 && found.length < most;
    at = text.indexOf(term, at + term.length)
  ) {
    if (term.length > 3 || isBoundary(text, at)) found.push(at);
  }
  return found;
}

/** A whole word or its plural counts most, then the start of a word, then a part of one. */
function weigh(text: string, term: string): number {
  let weight = 0;
  for (const at of occurrences(text, term, MAX_OCCURRENCES)) {
    const end = at + term.length;
    const isWhole = isBoundary(text, end) || (text[end] === 's' && isBoundary(text, end + 1));
    if (isBoundary(text, at)) weight += isWhole ? 1 : 0.6;
    else weight += 0.15;
  }
  return weight;
}

export function createSearch(sections: readonly SearchSection[]): (query: string) => SearchResult {
  const all = sections.map(
    (section): FoldedSection => ({
      section,
      title: fold(section.title),
      parents: fold(section.parents.join(' ')),
      text: fold(section.text),
    }),
  );
  const averageLength = all.reduce((sum, { text }) => sum + text.length, 1) / all.length;
  const isPresent = (term: string): boolean =>
    all.some(({ title, text }) => weigh(title, term) + weigh(text, term) > 0);
  let vocabulary: ReadonlySet<string> | undefined;

  /** What to look for instead of a word that the manual does not have. */
  function substitute(term: string): string[] {
    const bare = term.replace(/^\p{P}+|\p{P}+$/gu, '');
    if (bare && isPresent(bare)) return [bare];
    if (UNSPACED.test(term) && 'Segmenter' in Intl) {
      const words = [...new Intl.Segmenter(undefined, { granularity: 'word' }).segment(term)];
      return words.filter(({ isWordLike }) => isWordLike).map(({ segment }) => segment);
    }
    if (!/^\p{L}{4,}$/u.test(bare)) return [term];
    vocabulary ??= new Set(all.flatMap(({ title, text }) => `${title} ${text}`.match(/\p{L}{3,}/gu) ?? []));
    const alike = [...vocabulary].filter(
      (word) => word[0] === bare[0] && Math.abs(word.length - bare.length) < 3,
    );
    return [nearest(bare, alike) ?? term];
  }

  /** Ranks as BM25 does, with extra weight for titles and for the words in the order given. */
  function rank(terms: readonly string[]): FoldedSection[] {
    const scores = all.map(() => 0);
    for (const term of terms) {
      const weights = all.map(({ title, parents, text }) => {
        const inText = weigh(text, term);
        const saturated = (2.2 * inText) / (inText + 0.6 + (0.6 * text.length) / averageLength);
        const share = Math.min(1, term.length / (title.replace(NUMBERING, '').length || 1));
        const inTitle = Math.min(1, weigh(title, term)) * (3 + 5 * share);
        // A parent's title narrows a search, but does not make a hit by itself.
        return saturated + inTitle + (terms.length > 1 ? 0.3 * Math.min(1, weigh(parents, term)) : 0);
      });
      const rarity = Math.log(1 + all.length / (1 + weights.filter(Boolean).length));
      weights.forEach((weight, index) => {
        scores[index] = weight > 0 ? (scores[index] ?? 0) + weight * rarity : -Infinity;
      });
    }
    const phrase = terms.join(' ');
    return all
      .map((folded, index) => ({ folded, score: scores[index] ?? 0 }))
      .filter(
        ({ folded, score }) =>
          score > 0 && terms.some((term) => `${folded.title} ${folded.text}`.includes(term)),
      )
      .map(({ folded, score }) => {
        const bonus = folded.title.includes(phrase) ? 2 : folded.text.includes(phrase) ? 1.5 : 1;
        return { folded, score: score * bonus };
      })
      .sort((a, b) => b.score - a.score)
      .map(({ folded }) => folded);
  }

  return (query) => {
    const written = [...fold(query.normalize()).matchAll(/"([^"]+)"|\S+/g)].slice(0, MAX_TERMS);
    const terms = written.flatMap(([word, quoted]) => {
      if (quoted?.trim()) return quoted.trim().replace(/\s+/g, ' ');
      return isPresent(word) ? word : substitute(word);
    });
    const ranked = rank(terms);
    const hits = ranked.slice(0, MAX_HITS).map((folded) => ({
      section: folded.section,
      excerpt: excerptOf(folded, terms),
    }));
    return { terms, total: ranked.length, hits };
  };
}

/** The stretch of a section that has most of the terms. */
function excerptOf({ section: { text }, text: folded }: FoldedSection, terms: readonly string[]): string {
  const length = UNSPACED.test(text.slice(0, 40)) ? EXCERPT_LENGTH / 2 : EXCERPT_LENGTH;
  const lead = Math.floor((EXCERPT_LEAD * length) / EXCERPT_LENGTH);
  const quality = (at: number): number => {
    const stretch = folded.slice(Math.max(0, at - lead), at - lead + length);
    const isPhrase = stretch.includes(terms.join(' '));
    return terms.reduce((sum, term) => sum + Math.min(1, weigh(stretch, term)), Number(isPhrase));
  };
  const places = terms.flatMap((term) => occurrences(folded, term, MAX_OCCURRENCES)).sort((a, b) => a - b);
  const best = places.reduce((a, b) => (quality(b) > quality(a) ? b : a), places[0] ?? 0);

  // Folding may change a text's length, so the place is counted again in the original.
  let position = 0;
  let foldedLength = 0;
  for (const character of text) {
    if (foldedLength >= best) break;
    foldedLength += foldCharacter(character).length;
    position += character.length;
  }
  const start = Math.max(0, position - lead);
  const end = start + length;
  const before = text.slice(start, position);
  const after = text.slice(position, end);
  return (
    (start > 0 ? `…${before.replace(/^\S{0,20} |^[\udc00-\udfff]/, '')}` : before) +
    (end < text.length ? `${after.replace(/ \S{0,20}$|[\ud800-\udbff]$/, '')}…` : after)
  );
}
