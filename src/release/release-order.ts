import { findCommit, type Repository } from '../git/repository.js';
import { linesOf, type Tag, tagNames } from './tags.js';
import { compareVersions, readVersion, type Version } from './version.js';

// Where a tag stands among the others: by version where two names can be compared, and else by ancestry.

export interface ReleasePosition {
  /** The release that the notes start after. */
  readonly previous?: Tag;
  readonly prerelease: boolean;
  /** Whether it is a final release, and no other final release is newer. */
  readonly latest: boolean;
  /** The names of the tags that are newer, prereleases among them. */
  readonly newer: readonly string[];
}

type VersionedTag = Tag & Version;

/** Where the default branch is found when nobody names it. */
const USUAL_BRANCHES = [
  'refs/remotes/origin/HEAD',
  'refs/remotes/origin/main',
  'refs/remotes/origin/master',
  'refs/heads/main',
  'refs/heads/master',
  'HEAD',
];

export async function findReleasePosition(
  repository: Repository,
  tag: Tag,
  tags: readonly Tag[],
  defaultBranch?: string,
): Promise<ReleasePosition> {
  const own = { ...tag, ...readVersion(tag.name) };
  const rivals = tags
    .filter(({ name }) => name !== tag.name)
    .map((other) => ({ ...other, ...readVersion(other.name) }));
  if (rivals.length === 0) return { prerelease: own.prerelease, latest: !own.prerelease, newer: [] };

  const history = linesOf(await repository.git(['rev-list', '--date-order', tag.commit, '--']));
  const distances = new Map(history.map((commit, index) => [commit, index]));
  const needsAncestry = rivals.some(
    (rival) => compareVersions(rival, own) === undefined && !distances.has(rival.commit),
  );
  const ahead = new Set(needsAncestry ? await tagsAhead(repository, tag.commit, defaultBranch) : []);
  const newer = rivals.filter((rival) => {
    const order = compareVersions(rival, own);
    return order === undefined ? ahead.has(rival.name) && rival.commit !== tag.commit : order > 0;
  });

  return {
    previous: previousOf(own, rivals, distances),
    prerelease: own.prerelease,
    latest: !own.prerelease && newer.every(({ prerelease }) => prerelease),
    newer: newer.map(({ name }) => name),
  };
}

/** `distances` holds the tag's history, with 0 for its own commit and each commit before its parents. */
function previousOf(
  own: VersionedTag,
  rivals: readonly VersionedTag[],
  distances: ReadonlyMap<string, number>,
): VersionedTag | undefined {
  const earlier = rivals.filter((rival) => {
    const order = compareVersions(rival, own);
    const distance = distances.get(rival.commit);
    // A back-port that was made afterwards does not count, or the notes would change with time.
    return order === undefined
      ? Boolean(distance)
      : order < 0 && (distance !== undefined || rival.time <= own.time);
  });
  const related = preferring(earlier, ({ series }) => series === own.series);
  // Whoever skipped the prereleases needs all that changed since the last final release.
  const candidates = own.prerelease ? related : preferring(related, ({ prerelease }) => !prerelease);

  const isComparable = (rival: VersionedTag): boolean => compareVersions(rival, own) !== undefined;
  const highestFirst = (a: VersionedTag, b: VersionedTag): number => compareVersions(b, a) ?? 0;
  const distanceOf = ({ commit }: VersionedTag): number => distances.get(commit) ?? 0;
  return [
    ...candidates.filter(isComparable).sort(highestFirst).slice(0, 1),
    ...candidates.filter((rival) => !isComparable(rival)),
  ].sort((a, b) => distanceOf(a) - distanceOf(b) || highestFirst(a, b))[0];
}

function preferring<T>(items: readonly T[], isBetter: (item: T) => boolean): readonly T[] {
  return items.some(isBetter) ? items.filter(isBetter) : items;
}

/**
 * The tags that build on a commit, and those that have work from the default branch which it lacks. The
 * second kind is what makes a tag on a maintenance branch a back-port.
 */
async function tagsAhead(repository: Repository, commit: string, defaultBranch?: string): Promise<string[]> {
  const mainline = await firstCommitOf(repository, [defaultBranch ?? '', ...USUAL_BRANCHES]);
  const lacking = mainline
    ? linesOf(await repository.git(['rev-list', '--first-parent', `${commit}..${mainline}`, '--']))
    : [];
  const starts = [commit, ...lacking.slice(-1)];
  return (await Promise.all(starts.map((start) => tagNames(repository, start)))).flat();
}

async function firstCommitOf(
  repository: Repository,
  revisions: readonly string[],
): Promise<string | undefined> {
  for (const revision of revisions) {
    const commit = await findCommit(repository, revision);
    if (commit) return commit;
  }
  return undefined;
}
