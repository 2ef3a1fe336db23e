import { GalleyError } from '../../core/errors.js';
import { globMatcher } from '../../core/globs.js';
import type { Repository } from '../../git/repository.js';
import type { CommittedChange } from '../commits.js';
import { linesOf, listTags, type Tag } from '../tags.js';
import { readVersion } from '../version.js';
import {
  compareVersionTexts,
  joinVersion,
  LEVELS,
  type Level,
  spellLike,
  splitTag,
  splitVersion,
  type VersionParts,
} from './version-text.js';

/** The tags that the next release continues, such as `v*` or `Manual-*`. */
export interface Series {
  /** What a tag has before its version. */
  readonly prefix: string;
  /** The last release in the commit's history. */
  readonly last?: Tag & { readonly version: string };
  /** The versions of all its tags, on any branch. */
  readonly versions: readonly string[];
  /** The tags of every series that gets releases. */
  readonly releases: readonly Tag[];
}

const FIRST_VERSION = '0.1.0';
/** A first number of four digits is a year. */
const FIRST_YEAR = 1000;

export function isLevel(text: string | undefined): text is Level {
  return LEVELS.some((level) => level === text);
}

/**
 * A version or a tag that the user gave selects its own series. Otherwise the first of the globs that has a tag does.
 * `isReleasing` says that `given` is a tag that exists, and leaves that tag out.
 */
export async function findSeries(
  repository: Repository,
  commit: string,
  globs: readonly string[] = ['v*', '[0-9]*', '**'],
  given?: string,
  isReleasing = false,
): Promise<Series> {
  const isReleased = globMatcher(globs);
  const releases = (await listTags(repository)).filter(
    ({ name }) => isReleased(name) && /\d/.test(name) && !(isReleasing && name === given),
  );
  const history =
    releases.length > 0 ? linesOf(await repository.git(['rev-list', '--date-order', commit, '--'])) : [];
  const distances = new Map(history.map((id, index) => [id, index]));
  const nearestFirst = releases
    .map((tag) => ({ ...tag, ...splitTag(tag.name), distance: distances.get(tag.commit) ?? history.length }))
    .sort((a, b) => a.distance - b.distance || b.time - a.time);

  const asked = given === undefined ? undefined : splitTag(given);
  const namesSeries = asked !== undefined && !/^v?$/i.test(asked.prefix);
  const hasNumbers = (version: string): boolean => splitVersion(version).numbers.length > 0;
  const byGlob = globs.flatMap((glob) => {
    const matches = globMatcher([glob]);
    return nearestFirst.filter(({ name }) => matches(name));
  });
  const model =
    byGlob.find(({ version }) => !asked || hasNumbers(version) === hasNumbers(asked.version)) ?? byGlob[0];
  const prefix = namesSeries ? asked.prefix : (model?.prefix ?? firstPrefix(globs, asked));

  const own = nearestFirst.filter((tag) => tag.prefix.replace(/v$/i, '') === prefix.replace(/v$/i, ''));
  const merged = own.filter((tag) => distances.has(tag.commit));
  // Some projects tag on a branch that is never merged back.
  const candidates = merged.length > 0 ? merged : own;
  const last = candidates.reduce<(typeof own)[number] | undefined>((best, tag) => {
    const order = best ? compareVersionTexts(tag.version, best.version) : 1;
    // Of v2 and v2.0.0, the short one is a tag that moves.
    const isBetter = order === 0 ? tag.name.length > (best?.name.length ?? 0) : (order ?? 0) > 0;
    return isBetter ? tag : best;
  }, undefined);
  return {
    prefix: namesSeries ? prefix : (last?.prefix ?? prefix),
    last,
    versions: own.map(({ version }) => version),
    releases,
  };
}

/** With no tag to follow, the first tag starts as a glob does. */
function firstPrefix(
  globs: readonly string[],
  asked: { prefix: string; version: string } | undefined,
): string {
  const version = asked?.version ?? FIRST_VERSION;
  const starts = globs.map((glob) => glob.replace(/[*?[{(\d].*/s, '').replaceAll('\\', ''));
  const isReleased = globMatcher(globs);
  const usual = /^\d/.test(version) ? 'v' : '';
  return [asked?.prefix || usual, ...starts].find((start) => isReleased(start + version)) ?? usual;
}

export function tagFor({ prefix, last }: Series, version: string): string {
  return prefix + (last ? spellLike(version, last.version) : version);
}

/** Why a version cannot be the next release, as a sentence. */
export function whyNotNext(series: Series, version: string): string | undefined {
  const { last, versions, prefix } = series;
  const released = versions.find((other) => other === version || compareVersionTexts(other, version) === 0);
  if (released !== undefined)
    return `${prefix}${released} is already tagged. Give a higher version. To redo that release, delete its tag first.`;
  if (last && (compareVersionTexts(version, last.version) ?? 1) < 0)
    return `${version} is lower than the last release, ${last.name}. Give a higher version.`;
  return undefined;
}

/** The version in a name that the user gave. It throws if the name is no version, or cannot be the next. */
export function readGivenVersion(series: Series, given: string): string {
  const { version } = splitTag(given);
  const isValid = /^[\p{L}\d][\p{L}\d_./@+-]*$/u.test(given) && !/\.\.|\/[./]|[./_+-]$|\.lock$/.test(given);
  if (!isValid || !/\d/.test(version))
    throw new GalleyError(`"${given}" is not a version. Give one such as 1.2.0, or major, minor or patch.`);
  const objection = whyNotNext(series, version);
  if (objection) throw new GalleyError(objection);
  return version;
}

/**
 * The version that the changes call for. A prerelease is followed by the next of its kind. Undefined if the last
 * version does not tell how it goes on.
 */
export function versionAfterChanges(series: Series, changes: readonly CommittedChange[]): string | undefined {
  if (!series.last) return FIRST_VERSION;
  const { numbers } = splitVersion(series.last.version);
  const has = (kind: CommittedChange['kind']): boolean => changes.some((change) => change.kind === kind);
  const isStable = Number(numbers[0]) !== 0;
  const level = has('breaking') && isStable ? 'major' : has('breaking') || has('feature') ? 'minor' : 'patch';
  // In v1, v2, v3, each release has the next number.
  const isCounter = series.versions.length > 1 && series.versions.every((version) => /^\d+$/.test(version));
  return firstUnused(series, series.last.version, (version) =>
    readVersion(version).prerelease
      ? nextPrerelease(series, version, level)
      : raise(series, version, isCounter ? 'major' : level),
  );
}

/** The final version at a level above `start`. For 1.2.0-rc.1, `minor` and `patch` both give 1.2.0. */
export function versionAtLevel(series: Series, start: string, level: Level): string | undefined {
  return firstUnused(series, start, (version) => raise(series, version, level));
}

/** Another branch may have taken the next version already. */
function firstUnused(
  series: Series,
  start: string,
  next: (version: string) => string | undefined,
): string | undefined {
  let version = next(start);
  while (version !== undefined && whyNotNext(series, version)) version = next(version);
  return version;
}

function nextPrerelease(series: Series, version: string, level: Level): string | undefined {
  const parts = splitVersion(version);
  const [, stage, count] = /^(.*\D)(\d{1,4})$/.exec(parts.suffix) ?? [];
  if (stage === undefined || count === undefined) return undefined;
  const raised = raiseNumbers(series, version, level);
  const isSameRelease = !raised || raised.numbers.join() === parts.numbers.join();
  const number = padLike(isSameRelease ? Number(count) + 1 : 1, count);
  return joinVersion({ ...(raised ?? parts), suffix: stage + number });
}

function raise(series: Series, version: string, level: Level): string | undefined {
  const raised = raiseNumbers(series, version, level);
  return raised && spellLike(joinVersion(raised), version);
}

function raiseNumbers({ versions }: Series, version: string, level: Level): VersionParts | undefined {
  const { semver, prerelease } = readVersion(version);
  const { numbers, separator } = splitVersion(version);
  if (!semver || Number(numbers[0]) >= FIRST_YEAR) return undefined;
  const position = LEVELS.indexOf(level);
  if (prerelease && numbers.slice(position + 1).every((number) => Number(number) === 0))
    return { numbers, separator, suffix: '' };

  // After v1.2 and v1.2.1 comes v1.3, because this series does not write a final zero.
  const omitsZero =
    versions.some((other) => splitVersion(other).numbers.length === 2) &&
    !versions.some((other) => /^\d+[._]\d+[._]0+(?!\d)/.test(other));
  const length = Math.max(position + 1, omitsZero ? 2 : numbers.length);
  const raised = Array.from({ length }, (_, index) => {
    const old = numbers[index] ?? '0';
    return index < position ? old : padLike(index === position ? Number(old) + 1 : 0, old);
  });
  return { numbers: raised, separator, suffix: '' };
}

function padLike(number: number, model: string): string {
  return String(number).padStart(model.startsWith('0') ? model.length : 1, '0');
}
