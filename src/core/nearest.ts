import { getOrCreate } from './collections.js';

/** Nobody mistypes a longer name, and comparing two takes time with the square of their length. */
const MAX_LENGTH = 200;
/** Comparisons that one guesser makes. Thousands of faults among thousands of names would take minutes. */
const MAX_COMPARISONS = 100_000;

export type Guesser = (word: string) => string | undefined;

/** The candidate that the writer most likely meant, or undefined where none is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_LENGTH) return undefined;
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let bound = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= bound) continue;
    const distance = editDistance(wanted, candidate.toLowerCase(), bound);
    // Any two short words are a few edits apart.
    const isLike = distance * 2 < Math.max(wanted.length, candidate.length, 3) && distance < wanted.length;
    if (distance < bound && isLike) [best, bound] = [candidate, distance];
  }
  return best;
}

/** `nearest`, for any number of words. Once it has done its share of work, further words get no guess. */
export function guesserAmong(candidates: readonly string[]): Guesser {
  const guesses = new Map<string, string | undefined>();
  return (word) =>
    getOrCreate(guesses, word, () =>
      guesses.size * candidates.length > MAX_COMPARISONS ? undefined : nearest(word, candidates),
    );
}

/** Whether one wrong, missing or swapped letter makes the difference. `dir2` is no typo of `dir1`, nor of `dir`. */
export function isTypoOf(word: string, meant: string): boolean {
  const withoutDigits = (text: string): string => text.replace(/\d/g, '');
  return (
    meant.length > 3 && withoutDigits(word) !== withoutDigits(meant) && editDistance(word, meant, 2) === 1
  );
}

/** The sentence that offers a suggestion, where there is one. */
export function suggest(suggestion: string | undefined): string | undefined {
  return suggestion === undefined ? undefined : `Did you mean "${suggestion}"?`;
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, among: Iterable<string> | Guesser): string {
  const guess = typeof among === 'function' ? among(word) : nearest(word, among);
  return guess === undefined ? '' : ` ${suggest(guess)}`;
}

/** The edits from one word to another, where two letters that swap count as one. It gives up at `bound`. */
function editDistance(a: string, b: string, bound: number): number {
  // Names often share a long start, which takes no edits.
  let start = 0;
  while (start < a.length && a[start] === b[start]) start += 1;
  let twoAbove: number[] = [];
  let above: number[] = [];
  for (let j = start; j <= b.length; j++) above[j] = j - start;
  for (let i = start + 1; i <= a.length; i++) {
    const row: number[] = [];
    let least = i - start;
    row[start] = least;
    // A cell further than this from the diagonal is past the bound already.
    for (let j = Math.max(start + 1, i - bound); j <= Math.min(b.length, i + bound); j++) {
      const isSwap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const change = (above[j - 1] ?? bound) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const other = Math.min(
        above[j] ?? bound,
        row[j - 1] ?? bound,
        (isSwap ? twoAbove[j - 2] : bound) ?? bound,
      );
      row[j] = Math.min(change, other + 1);
      least = Math.min(least, change, other + 1);
    }
    if (least >= bound) return bound;
    twoAbove = above;
    above = row;
  }
  return above[b.length] ?? bound;
}
