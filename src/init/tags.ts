import { groupBy } from '../core/collections.js';
import { count } from '../core/words.js';
import type { Repository } from '../git/repository.js';
import { findSeries } from '../release/versions/next-version.js';
import type { Suggestion } from './scan-files.js';
import { type Scan, suggestChangelog, suggestVersions } from './versions.js';
import { commented, list, literalGlob } from './yaml.js';

const MAX_SERIES = 3;
const PULL_REQUEST = 'pullRequest: true # keep a pull request open that releases when it is merged';
const ABOUT = 'A new tag that matches gets a release: the archives, the manuals and their checksums.';

/** Releases the series of numbered tags that the repository has, the most used first. */
export async function suggestRelease(repository: Repository | undefined, scan: Scan): Promise<Suggestion> {
  const { commit } = scan.project.snapshot;
  const listing = await repository?.git([
    'for-each-ref',
    '--sort=-creatordate',
    '--format=%(refname:strip=2)',
    'refs/tags',
  ]);
  const tags = (listing?.toString().split('\n') ?? []).filter((tag) => /\d/.test(tag));
  const series = [...groupBy(tags, globOf)].sort(([, a], [, b]) => b.length - a.length);
  const globs = tags.length > 0 ? series.slice(0, MAX_SERIES).map(([glob]) => glob) : ['v*'];
  const versions =
    repository && commit
      ? await suggestVersions(repository, await findSeries(repository, commit, globs), scan)
      : { found: [], yaml: [] };
  const keys = [`tags: ${list(globs)}`, ...suggestChangelog(scan.files), ...versions.yaml];
  const yaml = ['release:', ...keys.map((line) => `  ${line}`)];
  if (tags.length + versions.found.length === 0) return { found: [], yaml: commented([ABOUT, ...yaml]) };
  const foundTags = tags
    .slice(0, 1)
    .map((tag) => `${count(tags.length, 'version tag')}${tags.length > 1 ? ', such as' : ':'} ${tag}`);
  return { found: [...foundTags, ...versions.found], yaml: [`# ${ABOUT}`, ...yaml, `  # ${PULL_REQUEST}`] };
}

/** `v*` for v3.0beta8, `Manual-*` for Manual-Beta8, and `[0-9]*` for 1.2. */
function globOf(tag: string): string {
  const prefix = tag.replace(/\d.*/s, '').replace(/(?<=[-_/])(?:alpha|beta|rc)[-_.]?$/i, '');
  return prefix ? `${literalGlob(prefix)}*` : '[0-9]*';
}
