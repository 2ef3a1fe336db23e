import { findCommit, type Repository } from '../git/repository.js';
import { linesOf, type Tag, tagNames } from './tags.js';
import { compareVersions, readVersion, type Version } from './version.js';

// Orders a tag among the others: by version if both names can be compared, and otherwise by git history.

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

/** Where to look for the default branch if the caller does not name it. */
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
  const others = tags
    .filter(({ name }) => name !== tag.name)
    .map((other) => ({ ...other, ...readVersion(other.name) }));
  if (others.length === 0) return { prerelease: own.prerelease, latest: !own.prerelease, newer: [] };

  const history = linesOf(await repository.git(['rev-list', '--date-order', tag.commit, '--']));
  const distances = new Map(history.map((commit, index) => [commit, index]));
  const needsAncestry = others.some(
    (other) => compareVersions(other, own) === undefined && !distances.has(other.commit),
  );
  const ahead = new Set(needsAncestry ? await findTagsAhead(repository, tag.commit, defaultBranch) : []);
  const newer = others.filter((other) => {
    const order = compareVersions(other, own);
    return order === undefined ? ahead.has(other.name) && other.commit !== tag.commit : order > 0;
  });

  return {
    previous: findPrevious(own, others, distances),
    prerelease: own.prerelease,
    latest: !own.prerelease && newer.every(({ prerelease }) => prerelease),
    newer: newer.map(({ name }) => name),
  };
}

/** `distances` holds the tag's history, with 0 for its own commit and each commit before its parents. */
function findPrevious(
  own: VersionedTag,
  others: readonly VersionedTag[],
  distances: ReadonlyMap<string, number>,
): VersionedTag | undefined {
  const earlier = others.filter((other) => {
    const order = compareVersions(other, own);
    const distance = distances.get(other.commit);
    // A back-port that was made afterwards does not count, or the notes would change with time.
    return order === undefined
      ? Boolean(distance)
      : order < 0 && (distance !== undefined || other.time <= own.time);
  });
  const related = keepPreferred(earlier, ({ series }) => series === own.series);
  // Whoever skipped the prereleases needs all that changed since the last final release.
  const candidates = own.prerelease ? related : keepPreferred(related, ({ prerelease }) => !prerelease);

  const isComparable = (other: VersionedTag): boolean => compareVersions(other, own) !== undefined;
  const highestFirst = (a: VersionedTag, b: VersionedTag): number => compareVersions(b, a) ?? 0;
  const distanceOf = ({ commit }: VersionedTag): number => distances.get(commit) ?? 0;
  return [
    ...candidates.filter(isComparable).sort(highestFirst).slice(0, 1),
    ...candidates.filter((other) => !isComparable(other)),
  ].sort((a, b) => distanceOf(a) - distanceOf(b) || highestFirst(a, b))[0];
}

function keepPreferred<T>(items: readonly T[], isBetter: (item: T) => boolean): readonly T[] {
  return items.some(isBetter) ? items.filter(isBetter) : items;
}

/**
 * The tags that build on a commit, and those that have work from the default branch which it lacks. The
 * second kind is what makes a tag on a maintenance branch a back-port.
 */
async function findTagsAhead(
  repository: Repository,
  commit: string,
  defaultBranch?: string,
): Promise<string[]> {
  const mainline = await findFirstCommit(repository, [defaultBranch ?? '', ...USUAL_BRANCHES]);
  const lacking = mainline
    ? linesOf(await repository.git(['rev-list', '--first-parent', `${commit}..${mainline}`, '--']))
    : [];
  const starts = [commit, ...lacking.slice(-1)];
  return (await Promise.all(starts.map((start) => tagNames(repository, start)))).flat();
}

async function findFirstCommit(
  repository: Repository,
  revisions: readonly string[],
): Promise<string | undefined> {
  for (const revision of revisions) {
    const commit = await findCommit(repository, revision);
    if (commit) return commit;
  }
  return undefined;
}
