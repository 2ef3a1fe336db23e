import { ConfigError } from '../../core/errors.js';
import { escapeRegExp } from '../../core/patterns.js';
import { lastCommits } from '../../git/history.js';
import { gitValue, type Repository } from '../../git/repository.js';
import { isRegular } from '../../git/snapshot.js';
import type { Project } from '../../project/project.js';
import { type CommitRange, type CommittedChange, findCommitsOnlyTo, listCommits } from '../commits.js';
import type { ManualChanges } from '../manual-changes.js';
import { type Series, whyNotNext } from '../versions/next-version.js';
import { decodeIn, type TextEdit } from '../versions/text-edits.js';
import { type Entry, entriesForChanges, entriesForManuals, shortId } from './entries.js';
import { type Changelog, findSection, parseChangelog, type Section } from './parse.js';
import { learnStyle, type NewRelease } from './style.js';
import { addSection, extendSection, redateSection, renameSection } from './update.js';

/** What a release's section is written from. */
export interface SectionSource {
  readonly repository: Repository;
  readonly series: Series;
  readonly range: CommitRange;
  readonly changes: readonly CommittedChange[];
  manuals(): Promise<readonly ManualChanges[]>;
}

/** The configured changelog. One that does not exist yet is empty. */
export async function readChangelog(project: Project): Promise<Changelog | undefined> {
  const { snapshot, config, copies } = project;
  const path = config.release?.changelog;
  if (path === undefined) return undefined;
  const entry = snapshot.entries.get(path);
  const problem = copies.byPath.has(path)
    ? 'a generated copy'
    : entry && !isRegular(entry) && `a ${entry.mode}`;
  if (problem) {
    const { path: file, lines } = config.origin;
    const message = `"release.changelog" names ${path}, which is ${problem}. Name the file that people edit.`;
    throw new ConfigError(file, lines['release.changelog'] ?? lines.release ?? 1, message);
  }
  return parseChangelog(path, entry ? (await decodeIn(project, path, await snapshot.read(entry))).text : '');
}

/** The newest section, if its version is still to be released. */
export function findUntaggedSection(changelog: Changelog, series: Series): Section | undefined {
  const sections = changelog.sections.filter(({ version }) => version);
  const newest = sections.at(learnStyle(changelog).isOldestFirst ? -1 : 0);
  return newest?.version && !whyNotNext(series, newest.version.text) ? newest : undefined;
}

/**
 * The edits that give the release its section. One that people wrote for this version stays as it is. One that an
 * earlier bump wrote, which names commits of this release, gets the new version and date, and the commits made since anyone last edited the file.
 */
export async function planChangelog(
  project: Project,
  changelog: Changelog,
  release: NewRelease,
  source: SectionSource,
): Promise<TextEdit[]> {
  const own = findSection(changelog, release.tag);
  const unreleased = own
    ? own.isUnreleased && own
    : changelog.sections.find(({ isUnreleased }) => isUnreleased);
  const entriesFor = async (
    section: Section | undefined,
    changes: readonly CommittedChange[],
  ): Promise<Entry[]> => {
    const text = section ? textOf(changelog, section) : '';
    const manuals = (await source.manuals()).filter(({ source }) => !text.includes(source));
    const missing = changes.filter((change) => !isMentioned(text, change));
    return [...entriesForChanges(missing, changelog.syntax), ...entriesForManuals(manuals, changelog.syntax)];
  };

  const hasNoEdits = await isCommitted(project, changelog.path, source);
  // In a clone with no tags, a committed section may be that of a release whose tag was not fetched.
  const mayRename = source.series.last !== undefined || !hasNoEdits;
  const earlier = own ?? (mayRename ? findUntaggedSection(changelog, source.series) : undefined);
  const isUnreleasedEmpty = !unreleased || textOf(changelog, unreleased) === '';
  const earlierText = earlier && isUnreleasedEmpty ? textOf(changelog, earlier) : '';
  if (earlier && source.changes.some((change) => earlierText.includes(shortId(change)))) {
    const heading = own
      ? redateSection(changelog, own, release.date)
      : renameSection(changelog, earlier, release);
    const unseen = hasNoEdits ? await changesSinceLastEdit(project, changelog, source) : [];
    return [
      ...heading,
      ...(unseen.length > 0 ? extendSection(changelog, earlier, await entriesFor(earlier, unseen)) : []),
    ];
  }
  if (own && !unreleased) return [];

  const changes = await changesWorthListing(changelog, source, isUnreleasedEmpty);
  if (!unreleased) return addSection(changelog, release, await entriesFor(undefined, changes));
  return [
    ...renameSection(changelog, unreleased, release),
    ...extendSection(changelog, unreleased, await entriesFor(unreleased, changes)),
  ];
}

function textOf({ lines }: Changelog, { heading, end }: Section): string {
  return lines.slice(heading.bodyStart, end).join('\n');
}

/** Whether people already describe a change: by its commit, its pull request, or an item with the same words. */
function isMentioned(text: string, change: CommittedChange): boolean {
  if (text === '') return false;
  const item = `^ *[*+-]+ +(?:\\S+:\\S* +)?${escapeRegExp(change.description.replace(/\.$/, ''))}\\.?(?: *\\(.*\\))?\\.?\\s*$`;
  const pull = change.pull ? `|(?<!&)${change.pull}\\b` : '';
  return text.includes(shortId(change)) || new RegExp(item + pull, 'im').test(text);
}

/** Housekeeping is listed only where the section would otherwise be empty. */
async function changesWorthListing(
  { path }: Changelog,
  { repository, range, changes }: SectionSource,
  isSectionEmpty: boolean,
): Promise<readonly CommittedChange[]> {
  const onlyChangelog = await findCommitsOnlyTo(repository, range, path);
  const listed = changes.filter(
    ({ kind, commit }) =>
      kind !== 'housekeeping' &&
      !(onlyChangelog.has(commit) && (kind === 'other' || kind === 'documentation')),
  );
  return listed.length > 0 || !isSectionEmpty ? listed : changes;
}

async function isCommitted(
  { snapshot }: Project,
  path: string,
  { repository, range }: SectionSource,
): Promise<boolean> {
  const committed = await gitValue(repository, [
    'rev-parse',
    '--verify',
    '--quiet',
    `${range.commit}:${path}`,
  ]);
  return committed === snapshot.entries.get(path)?.id;
}

/** Whoever last edited the changelog saw the commits before that, and may have removed their entries. */
async function changesSinceLastEdit(
  { snapshot }: Project,
  { path }: Changelog,
  { repository, range, changes }: SectionSource,
): Promise<CommittedChange[]> {
  const since = [...range.since, ...(await lastCommits(snapshot, [path], 1))];
  const unseen = new Set((await listCommits(repository, { ...range, since })).map(({ id }) => id));
  return changes.filter(({ commit, kind }) => unseen.has(commit) && kind !== 'housekeeping');
}
