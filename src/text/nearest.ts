import { getOrCreate } from './collections.js';

/** Nobody mistypes a longer name, and comparing two takes time with the square of their length. */
const MAX_LENGTH = 200;
/** Comparisons that one guesser makes. Thousands of faults among thousands of names would take minutes. */
const MAX_COMPARISONS = 200_000;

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

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, among: Iterable<string> | Guesser): string {
  const guess = typeof among === 'function' ? among(word) : nearest(word, among);
  return guess === undefined ? '' : ` Did you mean "${guess}"?`;
}

/** The edits from one word to another, where two letters that swap count as one. It gives up at `bound`. */
function editDistance(a: string, b: string, bound: number): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      const change = (above[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]);
      const isSwap = j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = isSwap ? (twoAbove[j - 2] ?? 0) + 1 : change;
      const distance = Math.min(change, swap, (above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1);
      least = Math.min(least, distance);
      row.push(distance);
    }
    if (least >= bound) return bound;
    [twoAbove, above] = [above, row];
  }
  return above[b.length] ?? bound;
}
