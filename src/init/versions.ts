import { posix } from 'node:path';
import { groupBy, mapInBatches } from '../core/collections.js';
import { globMatcher } from '../core/globs.js';
import { commonFolder, folderOf, isAsciiDoc, joinPath, pathBelow } from '../core/paths.js';
import { count } from '../core/words.js';
import { type Repository, repositoryName } from '../git/repository.js';
import { readIfPresent, type Snapshot } from '../git/snapshot.js';
import { openCommit } from '../git/stored.js';
import type { Project } from '../project/project.js';
import { DATE_SOURCE } from '../release/dates.js';
import type { Series } from '../release/next-version.js';
import { findReleasePosition } from '../release/release-order.js';
import { findRevision } from '../release/revision.js';
import { decodeIn, type Span } from '../release/text-edits.js';
import { agreesWithTag } from '../release/version.js';
import { compilePattern, findMatches, type StatedValue } from '../release/version-places.js';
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
  readonly tag: string;
  readonly version: string;
  readonly name: string;
  /** A file at the release before the last one. */
  readEarlier(path: string): Promise<string>;
}

const CHANGELOG = /^(?:change-?log|changes|history|news|release[-_]?notes)(?:\.|$)/i;
/** Files that tools write, or that are about other software. */
const NOT_EDITED =
  /(?:^|\/)(?:licen[cs]e|copying|node_modules\/|vendor\/|\.github\/workflows\/)|[.-]lock(?:\.\w+)?$|\.(?:svg|min\.\w+|map|patch|diff)$/i;
/** Text before a version that speaks of the past, or of what is required. */
const NOT_CURRENT =
  /(?:\b(?:since|in|from|until|before|after|as of|than|requires?|needs?)\b(?: +\S+){0,3} +\S*|[<>]= ?|[\^~]|<\?xml.*|licen[cs]e.*)$/i;
const NAMES_VERSION = /version|release|revision|(?<![a-z])v$/i;
const DATE_AFTER = new RegExp(`^([ ,(–—-]{1,4})${DATE_SOURCE}(\\))?`);
const MAX_WORDS = 6;
const MAX_LINE_LENGTH = 300;
const MAX_LISTED_FILES = 3;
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
  { last, releases }: Series,
  { project, files, copyFolders }: Scan,
): Promise<Suggestion> {
  if (!last) return { found: [], yaml: [] };
  const { previous } = await findReleasePosition(repository, last, releases);
  const earlier = previous && (await openCommit(repository, previous.commit));
  const search: Search = {
    tag: last.name,
    version: last.version,
    name: (await repositoryName(repository)).toLowerCase(),
    readEarlier: async (path) => (earlier ? readText(project, earlier, path) : ''),
  };

  const revisions = await mapInBatches(await project.manuals(), async (manual) => {
    const revision = (await findRevision(project, manual)).find(({ kind }) => kind === 'version');
    return revision && agreesWithTag(revision.text, last.name)
      ? { source: manual.source, spans: revision.spans }
      : [];
  });
  const manuals = revisions.flat();
  const isDerived = await project.derivedPaths();
  const paths = files.map(({ path }) => path);
  const isSource = (path: string): boolean =>
    !isDerived(path) && !copyFolders.some((folder) => pathBelow(folder, path) !== undefined);
  const found = await mapInBatches(
    paths.filter((path) => isSource(path) && !isChangelog(path) && !NOT_EDITED.test(path)),
    async (path) => {
      const text = await readText(project, project.snapshot, path);
      const patterns = await findPatterns(
        search,
        path,
        text,
        manuals.flatMap(({ spans }) => spans),
      );
      return patterns.map((pattern) => ({ path, pattern }));
    },
  );
  const entries = await mapInBatches(
    [...groupBy(found.flat(), ({ pattern }) => pattern)],
    async ([pattern, places]) => {
      const globs = await chooseGlobs(
        project,
        search,
        pattern,
        places.map(({ path }) => path),
        paths,
      );
      return `  - { files: ${list(globs)}, pattern: ${JSON.stringify(pattern)} }`;
    },
  );

  const total = new Set([...found.flat().map(({ path }) => path), ...manuals.map(({ source }) => source)])
    .size;
  return {
    found: total > 0 ? [`the version ${last.version} in ${count(total, 'file')}`] : [],
    yaml: [
      ...(manuals.length > 0 ? [`revnumber: ${list(manuals.map(({ source }) => literalGlob(source)))}`] : []),
      ...(entries.length > 0
        ? ['# "galley bump" writes the version here, and a release checks it.', 'versions:', ...entries]
        : []),
    ],
  };
}

function isChangelog(path: string): boolean {
  return CHANGELOG.test(posix.basename(path));
}

async function readText(project: Project, snapshot: Snapshot, path: string): Promise<string> {
  const bytes = await readIfPresent(snapshot, path);
  return bytes ? withLineFeeds((await decodeIn(project, path, bytes)).text) : '';
}

/** For each place of the version, the shortest pattern that matches nothing else in the file. */
async function findPatterns(
  search: Search,
  path: string,
  text: string,
  taken: readonly Span[],
): Promise<string[]> {
  if (!text.includes(/\d+/.exec(search.version)?.[0] ?? '')) return [];
  const versionsBy = (pattern: string, within: string): StatedValue[] =>
    matchVersions(search, pattern, path, within);
  const isTagged = ({ text }: StatedValue): boolean => agreesWithTag(text, search.tag);
  const tagged = versionsBy('{version}', text).filter(isTagged);
  if (tagged.length === 0) return [];
  const lines = bareLines(text);
  const around = ({ spans: [span] }: StatedValue): { before: string; after: string } => {
    const line = (span && lines[span.line - 1]) ?? '';
    return {
      before: line.slice(0, span?.index),
      after: line.slice((span?.index ?? 0) + (span?.text.length ?? 0)),
    };
  };
  const isCurrent = (value: StatedValue): boolean => {
    const { before, after } = around(value);
    return isTagged(value) && before.length + after.length <= MAX_LINE_LENGTH && !NOT_CURRENT.test(before);
  };

  const patterns = new Set<string>();
  for (const value of tagged.filter(isCurrent)) {
    if (taken.some((span) => span.path === path && span.line === value.place.line)) continue;
    const { before, after } = around(value);
    const pattern = listPatterns(before, after).find((candidate) =>
      versionsBy(candidate, text).every(isCurrent),
    );
    if (pattern === undefined || versionsBy(pattern, text).length === 0) continue;
    // A number that was the same at the release before belongs to something else.
    const earlier = versionsBy(pattern, await search.readEarlier(path));
    const hasCue =
      NAMES_VERSION.test(before) ||
      before.toLowerCase().includes(search.name) ||
      value.place.line <= HEADER_LINES;
    if (earlier.length > 0 ? !earlier.some(isTagged) : hasCue) patterns.add(pattern);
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
  project: Project,
  search: Search,
  pattern: string,
  paths: readonly string[],
  allPaths: readonly string[],
): Promise<string[]> {
  if (paths.length <= MAX_LISTED_FILES) return paths.map(literalGlob);
  const globs = await mapInBatches([...groupBy(paths, kindGlob)], async ([kind, sameKind]) => {
    const glob = joinPath(literalGlob(commonFolder(sameKind.map(folderOf))), kind);
    const others = allPaths.filter(globMatcher([glob])).filter((path) => !sameKind.includes(path));
    const isMatched = async (path: string): Promise<boolean> =>
      matchVersions(search, pattern, path, await readText(project, project.snapshot, path)).length > 0;
    const isExact = sameKind.length > 1 && !(await mapInBatches(others, isMatched)).includes(true);
    return isExact ? glob : sameKind.map(literalGlob);
  });
  return globs.flat();
}
