import compare from 'semver/functions/compare.js';
import valid from 'semver/functions/valid.js';

// Reading versions out of tag names, most of which are not written as semver.

/** What a tag name or a revision number says about its version. */
export interface Version {
  /** The words before the number, such as `docs` in `docs/v2`. Only numbers of one series are compared. */
  readonly series: string;
  /** Absent where the name cannot be read as a version. */
  readonly semver?: string;
  readonly prerelease: boolean;
}

/** The words that make a version a prerelease, as part of a regular expression. */
export const STAGE_WORDS = 'alpha|beta|rc|pre|preview|prerelease|dev|snapshot|nightly|canary';

const STAGE = new RegExp(`^(?:${STAGE_WORDS})$`);

/** Python's 1.0a1 and 1.0b2, and Java's 1.0-M3. With no number after it, a letter marks a patch, as in 1.1.1a. */
const SHORT_STAGES: Readonly<Record<string, string>> = { a: 'alpha', b: 'beta', m: 'milestone' };

const FINAL = /^(?:final|ga|release|stable)?$/;

/** A lone number counts only after a `v` or by itself, and only while it is small: v286 may mean 2.8.6. */
const DOTTED = /^(.*?)(?<!\d[._]?)v?(\d+(?:[._]\d+){1,2})(?![._]?\d)(.*)$/s;
const LONE = /^((?:.*[^\p{L}\d])?v|)(\d{1,2})(?![._]?\d)(.*)$/su;

export function readVersion(name: string): Version {
  const text = name.toLowerCase();
  const [, prefix = '', number, suffix = ''] = DOTTED.exec(text) ?? LONE.exec(text) ?? [];
  const stage = number ? stageOf(number, suffix.replace(/\+.*/s, '')) : undefined;
  const [major, minor = 0, patch = 0] = (number ?? '').split(/[._]/).map(Number);
  const semver = stage !== undefined && valid(`${major}.${minor}.${patch}${stage && `-${stage}`}`);
  if (semver && !wordsOf(prefix).some(isStage))
    return { series: seriesOf(wordsOf(prefix)), semver, prerelease: stage !== '' };
  const words = wordsOf(text);
  const end = words.findIndex((word) => isStage(word) || /\d/.test(word));
  return { series: seriesOf(end < 0 ? words : words.slice(0, end)), prerelease: words.some(isStage) };
}

/** The prerelease part: '' for a final version, and undefined for a suffix whose place in the order is unknown. */
function stageOf(number: string, suffix: string): string | undefined {
  const [first = '', ...rest] = wordsOf(suffix);
  if (FINAL.test(first) && rest.length === 0) return '';
  const short = first.length === 1 && /^\d/.test(rest[0] ?? '') && SHORT_STAGES[first];
  const isSemver = /^\d+\.\d+\.\d+$/.test(number) && suffix.startsWith('-');
  return short || isStage(first) || isSemver ? [short || first, ...rest].join('.') : undefined;
}

/** Words and numbers apart, so that beta10 follows beta9, whatever separates them. */
function wordsOf(text: string): string[] {
  return (text.match(/\p{L}+|\d+/gu) ?? []).map((word) => word.replace(/^0+(?=\d)/, ''));
}

function isStage(word: string): boolean {
  return STAGE.test(word);
}

function seriesOf(words: readonly string[]): string {
  return (words.at(-1) === 'v' ? words.slice(0, -1) : words).join('-');
}

/** Below 0 where `a` is the lower version. Undefined where the names alone do not tell. */
export function compareVersions(a: Version, b: Version): number | undefined {
  return a.semver && b.semver && a.series === b.series ? compare(a.semver, b.semver) : undefined;
}

/** Whether a manual's `:revnumber:` names the tag's version: `3.0beta2` for `v3_0beta2`, `Beta8` for `Manual-Beta8`. */
export function agreesWithTag(revnumber: string, tag: string): boolean {
  const [stated, tagged] = [readVersion(revnumber), readVersion(tag)];
  if (stated.semver && tagged.semver) return stated.semver === tagged.semver;
  const ending = wordsOf(revnumber.toLowerCase().replace(/^v(?=\d)/, ''));
  const words = wordsOf(tag.toLowerCase());
  const start = words.length - ending.length;
  // Half a number is no match: 2.3 does not name 1.1.2.3.
  const splitsNumber = /\d/.test(words[start - 1] ?? '') && /\d/.test(ending[0] ?? '');
  return ending.length > 0 && !splitsNumber && ending.every((word, index) => word === words[start + index]);
}
