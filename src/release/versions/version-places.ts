import { mapInBatches, once } from '../../core/collections.js';
import { LimitError } from '../../core/errors.js';
import type { Place } from '../../core/finding.js';
import { globMatcher } from '../../core/globs.js';
import { escapeRegExp } from '../../core/patterns.js';
import { isInLfs } from '../../git/lfs.js';
import { isRegular } from '../../git/snapshot.js';
import type { Project } from '../../project/project.js';
import type { VersionEntryMatches } from '../../rules/support/rule.js';
import { isBinary } from '../../text/decode.js';
import { positionAt, withLineFeeds } from '../../text/lines.js';
import { parseChangelog } from '../changelog/parse.js';
import { DATE_SOURCE } from './dates.js';
import { decodeIn, type Span } from './text-edits.js';
import { compareNumbers, versionSource } from './version-text.js';

/** A version or a date in a file. */
export interface StatedValue {
  readonly kind: 'version' | 'date';
  readonly text: string;
  readonly place: Place;
  /** The pieces that make up the text. Attribute references can spread it over several lines and files. */
  readonly spans: readonly Span[];
}

export interface EntryMatches extends VersionEntryMatches {
  /** The versions and the dates to keep up to date. */
  readonly values: readonly StatedValue[];
}

export interface KnownVersions {
  /** The version of the last release. */
  readonly last?: string;
  /** Every version that the project is known to use, the coming one included. */
  readonly all: readonly string[];
}

const PAST_WORDS =
  '\\b(?:since|until|before|prior to|(?:new|added|changed|fixed|removed|deprecated|introduced) in)\\b';
const ENDS_IN_THE_PAST = new RegExp(`${PAST_WORDS}(?: +\\p{L}+){0,4} +v?$`, 'iu');
const MAX_LOOKBACK = 80;

export async function findVersionPlaces(project: Project, known: KnownVersions): Promise<EntryMatches[]> {
  const { snapshot, config } = project;
  const entries = config.release?.versions ?? [];
  if (entries.length === 0) return [];
  const isDerived = await project.derivedPaths();
  const paths = [...snapshot.entries.values()].filter(isRegular).map(({ path }) => path);
  return mapInBatches([...entries.entries()], async ([index, entry]) => {
    const taken = paths.filter(globMatcher(entry.files));
    const files = taken.filter((path) => !isDerived(path));
    const pattern = compilePattern(entry.pattern, known.all);
    const asksForPast = new RegExp(PAST_WORDS, 'i').test(entry.pattern);
    const found = await mapInBatches(files, async (path) => {
      const text = await readSearchedText(project, path);
      const lines = once(() => text.split('\n'));
      const followsPastWords = ({ kind, spans: [span] }: StatedValue): boolean => {
        const before =
          span && lines()[span.line - 1]?.slice(Math.max(0, span.index - MAX_LOOKBACK), span.index);
        return kind === 'version' && !asksForPast && ENDS_IN_THE_PAST.test(before ?? '');
      };
      return separateOlder(findMatches(pattern, path, text), known.last, followsPastWords);
    });
    const { path, lines } = config.origin;
    const values = found.flatMap(({ current }) => current.flat());
    const isUnmatched = (glob: string): boolean => {
      const isTaken = globMatcher([glob]);
      return !glob.startsWith('!') && !values.some(({ place }) => isTaken(place.path));
    };
    return {
      pattern: entry.pattern,
      place: { path, line: lines[`release.versions.${index}`] ?? lines.release ?? 1 },
      fileCount: files.length,
      takesGeneratedFiles: taken.length > files.length,
      unmatchedGlobs: entry.files.filter(isUnmatched),
      hasMatch: values.length > 0,
      values,
      versions: values.filter(({ kind }) => kind === 'version'),
      olderMentions: found.flatMap(({ older }) => older.flatMap((match) => versionIn(match) ?? [])),
    };
  });
}

/** A line break in the pattern matches any line end. Each placeholder becomes a group that is named after it. */
export function compilePattern(pattern: string, knownVersions: readonly string[]): RegExp {
  const pieces = pattern.replace(/\r?\n$/, '').split(/\{(version|date)\}/);
  const source = pieces.map((piece, index) => {
    if (index % 2 === 0) return escapeRegExp(piece).replace(/\r?\n/g, '\\r?\\n');
    if (piece === 'date') return `(?<date${index}>${DATE_SOURCE})`;
    // Before a closing quote or tag, the version's end is certain, so any suffix is part of it.
    const anySuffix = /^["'<]/.test(pieces[index + 1] ?? '') ? '(?:[-+][\\w.+-]+)?' : '';
    return `[vV]?(?<version${index}>${versionSource(knownVersions)}${anySuffix})`;
  });
  return new RegExp(source.join(''), 'dg');
}

/** The values of each match of a compiled pattern. */
export function findMatches(pattern: RegExp, path: string, text: string): StatedValue[][] {
  let [line, lineStart] = [1, 0];
  return [...text.matchAll(pattern)].map((match) =>
    Object.entries(match.indices?.groups ?? {}).flatMap(([name, range]): StatedValue[] => {
      if (!range) return [];
      const [start, end] = range;
      const position = positionAt(text.slice(lineStart, start), start - lineStart);
      line += position.line - 1;
      if (position.line > 1) lineStart = text.lastIndexOf('\n', start) + 1;
      const span = { path, line, index: start - lineStart, text: text.slice(start, end) };
      const kind = name.startsWith('date') ? 'date' : 'version';
      return [{ kind, text: span.text, place: { path, line, column: position.column }, spans: [span] }];
    }),
  );
}

/** The sections of the changelog are history, so only the text above them is searched. */
async function readSearchedText(project: Project, path: string): Promise<string> {
  const { snapshot, config } = project;
  if (isInLfs(snapshot.attributes(path))) return '';
  const bytes = await snapshot.read(path).catch((error: unknown) => {
    if (error instanceof LimitError) return undefined;
    throw error;
  });
  if (!bytes || isBinary(bytes)) return '';
  const text = withLineFeeds((await decodeIn(project, path, bytes)).text);
  if (path !== config.release?.changelog) return text;
  return text.split('\n', parseChangelog(path, text).sections[0]?.start).join('\n');
}

/**
 * A match is about an older version if words such as "since" come before it. So is one that is lower than the last
 * release or, before the first release, than the file's first match. If all of a file's matches are that low, the
 * file was forgotten, and they all count.
 */
function separateOlder(
  matches: readonly StatedValue[][],
  last: string | undefined,
  followsPastWords: (value: StatedValue) => boolean,
): { current: readonly StatedValue[][]; older: readonly StatedValue[][] } {
  const present = matches.filter((match) => !match.some(followsPastWords));
  const reference = last ?? versionIn(present[0] ?? [])?.text;
  const recent = present.filter((match) => {
    const version = versionIn(match)?.text;
    return version === undefined || reference === undefined || compareNumbers(version, reference) >= 0;
  });
  const current = new Set(recent.length > 0 ? recent : present);
  return { current: [...current], older: matches.filter((match) => !current.has(match)) };
}

function versionIn(match: readonly StatedValue[]): StatedValue | undefined {
  return match.find(({ kind }) => kind === 'version');
}
