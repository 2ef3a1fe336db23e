import type { Config } from '../config/schema.js';
import { GalleyError } from '../core/errors.js';
import { globMatcher } from '../core/globs.js';
import { didYouMean } from '../core/nearest.js';
import { findCommit, gitValue, type Repository } from '../git/repository.js';
import type { Snapshot } from '../git/snapshot.js';
import { openCommit } from '../git/stored.js';

export interface Tag {
  readonly name: string;
  readonly commit: string;
  /** When that commit was made, in seconds since 1970. */
  readonly time: number;
}

/** A tag in its repository. */
export interface TagContext {
  readonly repository: Repository;
  readonly tag: Tag;
  /** The tags to compare it with: those that `release.tags` matches, or all tags if it does not match this one. */
  readonly releases: readonly Tag[];
}

/** Whether the configuration asks for a release of the tag. */
export function releasesTag({ release }: Config, tag: string): boolean {
  return release !== undefined && globMatcher(release.tags)(tag);
}

export async function taggedAs(
  { snapshot, config }: { readonly snapshot: Snapshot; readonly config: Config },
  name: string,
): Promise<TagContext> {
  const { repository, commit, kind } = snapshot;
  const tags = repository ? await listTags(repository) : [];
  const tag = tags.find((tag) => tag.name === name);
  if (!repository || !tag || kind !== 'commit' || tag.commit !== commit)
    throw new GalleyError(
      `This snapshot is not the commit that the tag "${name}" names. Open the tag itself.`,
    );
  const isReleased = globMatcher(config.release?.tags ?? []);
  return { repository, tag, releases: isReleased(name) ? tags.filter((tag) => isReleased(tag.name)) : tags };
}

/** The tags that name commits. */
export async function listTags(repository: Repository): Promise<Tag[]> {
  const names = await tagNames(repository);
  if (names.length === 0) return [];
  // Unlike for-each-ref, this peels a tag of a tag. Each answer is `ID`, or `NAME missing` for a tag of a file.
  const peeled = await repository.git(['cat-file', '--batch-check=%(objectname)'], {
    input: names.map((name) => `refs/tags/${name}^{commit}\n`).join(''),
  });
  // 1700000000 5716ca5987cbf97d6bb54920bea6adde242d87e6
  const dated = linesOf(await repository.git(['rev-list', '--no-walk', '--timestamp', '--tags']));
  const times = new Map(dated.map((line) => [line.slice(line.indexOf(' ') + 1), Number.parseInt(line, 10)]));
  return linesOf(peeled).flatMap((commit, index) => {
    const [name, time] = [names[index], times.get(commit)];
    return name === undefined || time === undefined ? [] : [{ name, commit, time }];
  });
}

/** The names of all tags, or of those whose history holds a commit. */
export async function tagNames(repository: Repository, containing?: string): Promise<string[]> {
  const filter = containing ? [`--contains=${containing}`] : [];
  return linesOf(
    await repository.git(['for-each-ref', '--format=%(refname:lstrip=2)', ...filter, 'refs/tags']),
  );
}

/** The tagged tree. A branch of the same name is never taken for it. */
export async function openTag(repository: Repository, tag: string): Promise<Snapshot> {
  const names = await tagNames(repository);
  if (!names.includes(tag)) {
    const advice = didYouMean(tag, names) || ' Create it, or run "git fetch --tags".';
    throw new GalleyError(`There is no tag "${tag}" in this clone.${advice}`);
  }
  const commit = await findCommit(repository, `refs/tags/${tag}`);
  if (!commit) throw new GalleyError(`The tag "${tag}" names a file or a folder. Tag a commit.`);
  return openCommit(repository, commit);
}

/** In a shallow clone a back-port would pass for the latest release, and every manual would seem changed today. */
export async function assertFullHistory(repository: Repository): Promise<void> {
  if ((await gitValue(repository, ['rev-parse', '--is-shallow-repository'])) !== 'true') return;
  throw new GalleyError(
    'This clone is shallow, and a release needs the earlier tags and commits. Run "git fetch --unshallow --tags", or give actions/checkout "fetch-depth: 0".',
  );
}

export function linesOf(output: Buffer): string[] {
  return output.toString().split('\n').filter(Boolean);
}
