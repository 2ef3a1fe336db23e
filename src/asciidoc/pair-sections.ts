import { groupBy } from '../core/collections.js';
import type { AnalyzedSection, ManualAnalysis } from './analyze.js';

/** A section before and after a change. It lacks a side where it was added or removed. */
export interface SectionPair {
  readonly before?: AnalyzedSection;
  readonly after?: AnalyzedSection;
}

/** Each section with what it was, in the manual's new order. Those that are gone come last. */
export function pairSections(
  before: ManualAnalysis | undefined,
  after: ManualAnalysis | undefined,
): SectionPair[] {
  const old = new Set(before?.sections);
  const sections = after?.sections ?? [];
  const partners = new Map<AnalyzedSection, AnalyzedSection>();
  const join = (section: AnalyzedSection, partner: AnalyzedSection | undefined): void => {
    if (!partner) return;
    partners.set(section, partner);
    old.delete(partner);
  };
  // Ids made from equal titles are numbered, and shift when one is added, so the text is asked first.
  const keys: ((section: AnalyzedSection) => unknown)[] = [
    ({ level }) => level < 0 || undefined,
    ({ text }) => text,
    ({ id }) => id,
    ({ title }) => title.toLowerCase(),
    (section) => bodyOf(section) || undefined,
  ];
  for (const key of keys) {
    const waiting = groupBy([...old].reverse(), key);
    waiting.delete(undefined);
    for (const section of sections)
      if (!partners.has(section)) join(section, waiting.get(key(section))?.pop());
  }

  // A section whose title and text were both edited is known by its place and by most of its words.
  const successors = new Map(before?.sections.map((section, index, all) => [all[index - 1], section]));
  sections.forEach((section, index) => {
    const previous = sections[index - 1];
    const guess = previous && partners.has(previous) ? successors.get(partners.get(previous)) : undefined;
    if (!partners.has(section) && guess && old.has(guess) && isAlike(guess, section)) join(section, guess);
  });
  return [
    ...sections.map((section) => ({ before: partners.get(section), after: section })),
    ...[...old].map((section) => ({ before: section })),
  ];
}

function bodyOf({ text }: AnalyzedSection): string {
  return text.includes('\n') ? text.slice(text.indexOf('\n') + 1) : '';
}

function isAlike(a: AnalyzedSection, b: AnalyzedSection): boolean {
  const wordsOf = (section: AnalyzedSection): Set<string> =>
    new Set(bodyOf(section).match(/[\p{L}\p{N}]+/gu));
  const [first, second] = [wordsOf(a), wordsOf(b)];
  const shared = [...first].filter((word) => second.has(word)).length;
  return a.level === b.level && shared * 2 >= Math.max(first.size, second.size);
}
