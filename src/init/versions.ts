import { posix } from 'node:path';
import { groupBy, mapInBatches, once } from '../core/collections.js';
import { globMatcher } from '../core/globs.js';
import { commonFolder, folderOf, isAsciiDoc, joinPath, pathBelow } from '../core/paths.js';
import { count } from '../core/words.js';
import { type Repository, repositoryName } from '../git/repository.js';
import { readIfPresent, type Snapshot } from '../git/snapshot.js';
import { openCommit } from '../git/stored.js';
import type { Project } from '../project/project.js';
import { findReleasePosition } from '../release/release-order.js';
import { agreesWithTag } from '../release/version.js';
import { DATE_SOURCE } from '../release/versions/dates.js';
import { type Series, whyNotNext } from '../release/versions/next-version.js';
import { findRevision } from '../release/versions/revision.js';
import { decodeIn, type Span } from '../release/versions/text-edits.js';
import { compilePattern, findMatches, type StatedValue } from '../release/versions/version-places.js';
import { withoutDevelopmentSuffix } from '../release/versions/version-text.js';
import { bareLines, withLineFeeds } from '../text/lines.js';
import type { Suggestion, TextFile } from './scan-files.js';
import { kindGlob, list, literalGlob, scalar } from './yaml.js';

// Proposes `release.changelog`, `release.revnumber` and `release.versions`, from where the last tag's version stands.

export interface Scan {
  readonly project: Project;
  readonly files: readonly TextFile[];
  /** The folders of the copies that Galley will make. */
  readonly copyFolders: readonly string[];
}

interface Search {
  readonly version: string;
  /** The same without a suffix such as -WIP. */
  readonly release: string;
  /** The repository's name, in lower case. */
  readonly name: string;
  /** A file at the release before that version. */
  readEarlier(path: string): Promise<string>;
}

interface SearchedFile {
  readonly path: string;
  /** The places of the version that do not speak of the past. */
  listVersions(): StatedValue[];
  /** The rest of a value's line. */
  around(value: StatedValue): { before: string; after: string };
  /** Whether a pattern matches such places, and nothing else. */
  fits(pattern: string): boolean;
}

const CHANGELOG = /^(?:change-?log|changes|history|news|release[-_]?notes)(?:\.|$)/i;
/** Files that tools write, or that are about other software. */
const NOT_EDITED =
  /(?:^|\/)(?:licen[cs]e|copying|node_modules\/|vendor\/|\.github\/workflows\/)|[.-]lock(?:\.\w+)?$|\.(?:svg|min\.\w+|map|patch|diff)$/i;
/** Text before a version that speaks of the past, or of what is required. */
const NOT_CURRENT =
  /(?:\b(?:since|in|from|until|before|after|as of|than|requires?|needs?)\b(?: +\S+){0,3} +\S*|[<>]= ?|[\^~]|<\?xml.*|licen[cs]e.*)$/i;
const NAMES_VERSION = /[Vv]ersion|VERSION|[Rr]e(?:lease|vision)|\p{Lu}[\p{L}\d-]* v$/u;
const DATE_AFTER = new RegExp(`^([ ,(–—-]{1,4})${DATE_SOURCE}(\\))?`);
const MAX_WORDS = 6;
const MAX_PLACES_IN_FILE = 20;
const MAX_LINE_LENGTH = 300;
const MAX_LISTED_FILES = 3;
const MAX_YAML_WIDTH = 100;
const HEADER_LINES = 3;

export function suggestChangelog(files: readonly TextFile[]): string[] {
  const [path] = files
    .map((file) => file.path)
    .filter(
      (path) =>
        isChangelog(path) && (isAsciiDoc(path) || /\.(?:md|markdown)$/i.test(path)) && !NOT_EDITED.test(path),
    )
    .sort((a, b) => a.split('/').length - b.split('/').length);
  return path === undefined ? [] : [`changelog: ${scalar(path)}`];
}

/** The lines are those inside `release`. */
export async function suggestVersions(
  repository: Repository,
  series: Series,
  scan: Scan,
): Promise<Suggestion> {
  const { project } = scan;
  const revisions = await mapInBatches(await project.manuals(), async (manual) =>
    (await findRevision(project, manual))
      .filter(({ kind }) => kind === 'version')
      .map((value) => ({ ...value, source: manual.source })),
  );
  const search = await planSearch(project, repository, series, revisions.flat());
  if (!search) return { found: [], yaml: [] };
  const manuals = revisions.flat().filter((value) => isSearched(search, value));
  const places = await findPlaces(
    search,
    scan,
    manuals.flatMap(({ spans }) => spans),
  );
  const entries = await mapInBatches(
    [...groupBy(places, ({ pattern }) => pattern)],
    async ([pattern, own]) => {
      const globs = await chooseGlobs(
        scan,
        search,
        pattern,
        own.map(({ path }) => path),
      );
      const line = `  - { files: ${list(globs)}, pattern: ${JSON.stringify(pattern)} }`;
      if (line.length <= MAX_YAML_WIDTH) return [line];
      return [
        `  - pattern: ${JSON.stringify(pattern)}`,
        '    files:',
        ...globs.map((glob) => `      - ${scalar(glob)}`),
      ];
    },
  );

  const sources = [...new Set(manuals.map(({ source }) => source))];
  const total = new Set([...places.map(({ path }) => path), ...sources]).size;
  return {
    found: total > 0 ? [`the version ${search.version} in ${count(total, 'file')}`] : [],
    yaml: [
      ...(sources.length > 0 ? [`revnumber: ${list(sources.map(literalGlob))}`] : []),
      ...(entries.length > 0
        ? [
            '# "galley bump" writes the version here, and a release checks it.',
            'versions:',
            ...entries.flat(),
          ]
        : []),
    ],
  };
}

/** If a manual has moved on to a version such as 2.0-WIP, the other files have too, and the last tag's is history. */
async function planSearch(
  project: Project,
  repository: Repository,
  series: Series,
  revisions: readonly StatedValue[],
): Promise<Search | undefined> {
  const { last, releases } = series;
  const upcoming = revisions.find(({ text }) => {
    const release = withoutDevelopmentSuffix(text);
    return release !== text && !whyNotNext(series, release);
  });
  const version = upcoming?.text ?? last?.version;
  if (version === undefined) return undefined;
  const before = upcoming || !last ? last : (await findReleasePosition(repository, last, releases)).previous;
  const earlier = before && (await openCommit(repository, before.commit));
  return {
    version,
    release: withoutDevelopmentSuffix(version),
    name: (await repositoryName(repository)).toLowerCase(),
    readEarlier: async (path) => (earlier ? readText(project, earlier, path) : ''),
  };
}

function isSearched({ version, release }: Search, { text }: StatedValue): boolean {
  return agreesWithTag(text, version) || agreesWithTag(text, release);
}

/** `taken` are the places that `revnumber` covers. */
async function findPlaces(
  search: Search,
  { project, files, copyFolders }: Scan,
  taken: readonly Span[],
): Promise<{ path: string; pattern: string }[]> {
  const isDerived = await project.derivedPaths();
  const isCopy = (path: string): boolean =>
    isDerived(path) || copyFolders.some((folder) => pathBelow(folder, path) !== undefined);
  const paths = files
    .map(({ path }) => path)
    .filter((path) => !isCopy(path) && !isChangelog(path) && !NOT_EDITED.test(path));
  const searchAll = async (find: (file: SearchedFile) => Promise<string[]> | string[]) => {
    const places = await mapInBatches(paths, async (path) => {
      const file = openSearchedFile(search, path, await readText(project, project.snapshot, path));
      return (await find(file)).map((pattern) => ({ path, pattern }));
    });
    return places.flat();
  };
  const places = await searchAll((file) => findPatterns(search, file, taken));
  if (search.release === search.version) return places;
  // Prose often mentions the coming 2.0. It counts only where it fits a pattern that was found around 2.0-WIP.
  const patterns = [...new Set(places.map(({ pattern }) => pattern))];
  const isFound = (path: string, pattern: string): boolean =>
    places.some((place) => place.path === path && place.pattern === pattern);
  return searchAll((file) =>
    patterns.filter(
      (pattern) => isFound(file.path, pattern) || (/\p{L}{3}.*\{/u.test(pattern) && file.fits(pattern)),
    ),
  );
}

function isChangelog(path: string): boolean {
  return CHANGELOG.test(posix.basename(path));
}

async function readText(project: Project, snapshot: Snapshot, path: string): Promise<string> {
  const bytes = await readIfPresent(snapshot, path);
  return bytes ? withLineFeeds((await decodeIn(project, path, bytes)).text) : '';
}

function openSearchedFile(search: Search, path: string, text: string): SearchedFile {
  const lines = once(() => bareLines(text));
  const around: SearchedFile['around'] = ({ spans: [span] }) => {
    const line = (span && lines()[span.line - 1]) ?? '';
    return {
      before: line.slice(0, span?.index),
      after: line.slice((span?.index ?? 0) + (span?.text.length ?? 0)),
    };
  };
  const isCurrent = (value: StatedValue): boolean => {
    const { before, after } = around(value);
    return (
      isSearched(search, value) &&
      before.length + after.length <= MAX_LINE_LENGTH &&
      !NOT_CURRENT.test(before)
    );
  };
  const mayHaveVersion = text.includes(/\d+/.exec(search.version)?.[0] ?? '');
  const match = (pattern: string): StatedValue[] =>
    mayHaveVersion ? matchVersions(search, pattern, path, text) : [];
  return {
    path,
    around,
    listVersions: () =>
      match('{version}').filter((value) => agreesWithTag(value.text, search.version) && isCurrent(value)),
    fits(pattern) {
      const values = match(pattern);
      return values.length > 0 && values.every(isCurrent);
    },
  };
}

/** For each place of the version, the shortest pattern that matches nothing else in the file. */
async function findPatterns(search: Search, file: SearchedFile, taken: readonly Span[]): Promise<string[]> {
  const { path } = file;
  const patterns = new Set<string>();
  for (const value of file.listVersions().slice(0, MAX_PLACES_IN_FILE)) {
    if (taken.some((span) => span.path === path && span.line === value.place.line)) continue;
    const { before, after } = file.around(value);
    const pattern = listPatterns(before, after).find(file.fits);
    if (pattern === undefined) continue;
    // A number that was the same at the release before belongs to something else.
    const earlier = matchVersions(search, pattern, path, await search.readEarlier(path));
    const hasCue =
      NAMES_VERSION.test(before) ||
      before.toLowerCase().includes(search.name) ||
      value.place.line <= HEADER_LINES;
    if (earlier.length > 0 ? !earlier.some((old) => isSearched(search, old)) : hasCue) patterns.add(pattern);
  }
  return [...patterns];
}

function matchVersions({ version }: Search, pattern: string, path: string, text: string): StatedValue[] {
  return findMatches(compilePattern(pattern, [version]), path, text)
    .flat()
    .filter(({ kind }) => kind === 'version');
}

/** Patterns with more and more of the line, each with at least one word if the line has any. */
function listPatterns(before: string, after: string): string[] {
  const date = DATE_AFTER.exec(after);
  const ending = date ? `${date[1]}{date}${date[2] ?? ''}` : (/^(?:["']|<\/\w+>)/.exec(after)?.[0] ?? '');
  const starts = [...before.matchAll(/(?<!\S)\S/g)].map(({ index }) => index).reverse();
  const openings = starts.slice(0, MAX_WORDS).map((start) => before.slice(start));
  const worded = openings.filter((opening) => /\p{L}{3}/u.test(opening));
  if (worded.length > 0)
    return [...worded.map((opening) => `${opening}{version}${ending}`), `${before}{version}${after}`];
  return [`${before.trimStart()}{version}${ending || (/^\s*\S+/.exec(after)?.[0] ?? '')}`];
}

/** Many files of one kind get a glob, which also takes tomorrow's, unless the pattern would match more under it. */
async function chooseGlobs(
  { project, files }: Scan,
  search: Search,
  pattern: string,
  paths: readonly string[],
): Promise<string[]> {
  const findGlobs = async (sameKind: readonly string[]): Promise<string[]> => {
    if (sameKind.length <= MAX_LISTED_FILES) return sameKind.map(literalGlob);
    const folder = commonFolder(sameKind.map(folderOf));
    const glob = joinPath(literalGlob(folder), kindGlob(sameKind[0] ?? ''));
    const others = files
      .map(({ path }) => path)
      .filter(globMatcher([glob]))
      .filter((path) => !sameKind.includes(path));
    const isMatched = async (path: string): Promise<boolean> =>
      matchVersions(search, pattern, path, await readText(project, project.snapshot, path)).length > 0;
    if (!(await mapInBatches(others, isMatched)).includes(true)) return [glob];
    const bySubfolder = groupBy(sameKind, (path) => pathBelow(folder, path)?.split('/', 1)[0]);
    return (await mapInBatches([...bySubfolder.values()], findGlobs)).flat();
  };
  return (await mapInBatches([...groupBy(paths, kindGlob).values()], findGlobs)).flat();
}
