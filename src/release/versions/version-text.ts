import { escapeRegExp } from '../../core/patterns.js';
import { agreesWithTag, compareVersions, readVersion, STAGE_WORDS } from '../version.js';

// Versions as people write them: finding one in a text, and writing the next one in the same way.

export type Level = 'major' | 'minor' | 'patch';

export const LEVELS: readonly Level[] = ['major', 'minor', 'patch'];

/** `3_0beta2` has the numbers 3 and 0, the separator `_` and the suffix `beta2`. `Beta8` has only a suffix. */
export interface VersionParts {
  readonly numbers: readonly string[];
  readonly separator: string;
  readonly suffix: string;
}

/** Words that mark the work towards a version, and not a release of it. */
const DEVELOPMENT_WORDS = 'wip|dev|devel|develop|snapshot|draft|unreleased';
const SUFFIX_WORDS = `${STAGE_WORDS}|${DEVELOPMENT_WORDS}|final|ga|milestone|cr`;
const STAGE = /^(?<before>[-._~]?)(?<word>[a-z]+)(?<between>[-._]?)(?<number>\d+)$/i;
const FINAL_SUFFIX = /^[-._]?(?:final|ga|release)$/i;
const LONG_STAGE_NAMES: Readonly<Record<string, string>> = { a: 'alpha', b: 'beta', m: 'milestone' };

/** `docs/v2.0` has the prefix `docs/v`, and `Manual-Beta8` has the prefix `Manual-`. */
export function splitTag(tag: string): { prefix: string; version: string } {
  const starts = [
    /(?<!\d[._]?)\d+[._]\d/,
    new RegExp(`(?<![a-z])(?:${STAGE_WORDS})[-._]?\\d+$`, 'i'),
    /(?<=(?:^|[^a-z\d])v)\d/i,
    /\d/,
  ];
  // In "v3-beta2" the number comes before the stage.
  const found = starts.map((start) => tag.search(start)).filter((index) => index >= 0);
  const index = found.length > 1 ? Math.min(...found.slice(0, -1)) : (found[0] ?? 0);
  return { prefix: tag.slice(0, index), version: tag.slice(index) };
}

export function splitVersion(version: string): VersionParts {
  const [, digits = '', suffix = ''] = /^(\d+(?:[._]\d+)*)?(.*)$/s.exec(version) ?? [];
  return { numbers: digits ? digits.split(/[._]/) : [], separator: /[._]/.exec(digits)?.[0] ?? '.', suffix };
}

export function joinVersion({ numbers, separator, suffix }: VersionParts): string {
  return numbers.join(separator) + suffix;
}

/** `2.2.0` for `2.2.0-WIP`. */
export function withoutDevelopmentSuffix(version: string): string {
  return version.replace(new RegExp(`(?<=\\d)[-._~]?(?:${DEVELOPMENT_WORDS})$`, 'i'), '');
}

/** Below 0 if `a` is lower. It also orders `Beta8` and `Beta9`. Undefined if the texts alone do not tell. */
export function compareVersionTexts(a: string, b: string): number | undefined {
  const [first, second] = [splitVersion(a), splitVersion(b)];
  if (first.numbers.length === 0 && second.numbers.length === 0)
    return compareVersions(readVersion(`0.0.0-${a}`), readVersion(`0.0.0-${b}`));
  const isPlain = ({ numbers, suffix }: VersionParts): boolean =>
    suffix === '' && numbers.length === first.numbers.length;
  return (
    compareVersions(readVersion(a), readVersion(b)) ??
    (isPlain(first) && isPlain(second) ? compareNumbers(a, b) : undefined)
  );
}

/** Compares only the numbers, so that `2.2.0-WIP` is no lower than `2.2.0`. */
export function compareNumbers(a: string, b: string): number {
  const [first, second] = [a, b].map((version) => {
    const { numbers, suffix } = splitVersion(version);
    return (numbers.length > 0 ? numbers : (suffix.match(/\d+/g) ?? [])).map(Number);
  }) as [number[], number[]];
  const differences = [...first, ...second].map((_, index) => (first[index] ?? 0) - (second[index] ?? 0));
  return differences.find((difference) => difference !== 0) ?? 0;
}

/** The version with the punctuation and letter case of another: `3.0beta3` like `3_0_Beta2` is `3_0_Beta3`. */
export function spellLike(version: string, model: string): string {
  const [own, other] = [splitVersion(version), splitVersion(model)];
  const [stage, otherStage] = [STAGE.exec(own.suffix)?.groups, STAGE.exec(other.suffix)?.groups];
  const nameOf = (word = ''): string => LONG_STAGE_NAMES[word.toLowerCase()] ?? word.toLowerCase();
  const isSameStage =
    stage &&
    otherStage &&
    nameOf(stage.word) === nameOf(otherStage.word) &&
    own.numbers.length > 0 === other.numbers.length > 0;
  return joinVersion({
    numbers: own.numbers,
    separator: other.numbers.length > 1 ? other.separator : own.separator,
    suffix: isSameStage
      ? `${otherStage.before}${otherStage.word}${otherStage.between}${stage.number}`
      : own.suffix || (FINAL_SUFFIX.test(other.suffix) ? other.suffix : ''),
  });
}

/** What replaces a version in a file. A text that names the new version already stays as it is. */
export function replacementFor(written: string, version: string): string {
  return agreesWithTag(written, version) ? written : spellLike(version, written);
}

/**
 * The source of a regular expression for a version, to use with the flag `i` or without it. It takes only suffixes
 * that are known to belong to a version, so `lamp-1.0-linux.zip` keeps its `-linux`. `known` are this project's
 * versions: they add their own suffixes, and decide whether a number alone can be a version.
 */
export function versionSource(known: readonly string[]): string {
  const parts = known.map(splitVersion);
  const ownWords = parts.flatMap(({ suffix }) => /^[-._~]?([a-z]{2,})/i.exec(suffix)?.[1] ?? []);
  const word = `(?:${anyCase([SUFFIX_WORDS, ...new Set(ownWords)].join('|'))})(?![A-Za-z])`;
  const stage = `[-._~]?(?:${word}(?:[-._]?\\d+(?:\\.\\d+)*)?|[abmABM]\\d+)`;
  const ownSuffixes = [...new Set(parts.map(({ suffix }) => suffix))]
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map((suffix) => `${escapeRegExp(suffix)}(?![A-Za-z\\d])(?!${stage})|`);
  const more = parts.some(({ numbers }) => numbers.length === 1) ? '*' : '+';
  const numbered = `(?<!\\d[._]?)\\d+(?:[._]\\d+)${more}(?![._]?\\d)(?:${ownSuffixes.join('')}(?:${stage}){0,2})`;
  return `(?:${numbered}|(?:${anyCase(STAGE_WORDS)})[-._]?\\d+)(?![._]?\\d)`;
}

/** Node 20 cannot make one part of a regular expression ignore letter case. */
function anyCase(words: string): string {
  return words.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}
