import { GalleyError } from '../../core/errors.js';
import type { Repository } from '../../git/repository.js';
import { openBase } from '../../git/stored.js';
import { openProject, type Project } from '../../project/project.js';
import { findUntaggedSection, readChangelog } from '../changelog/plan.js';
import { type CommittedChange, listChanges } from '../commits.js';
import { listTags } from '../tags.js';
import { knownVersions } from './check-version.js';
import {
  findSeries,
  isLevel,
  readGivenVersion,
  type Series,
  tagFor,
  versionAfterChanges,
  versionAtLevel,
  whyNotNext,
} from './next-version.js';
import { findCommonVersion, findStatedValues } from './stated-versions.js';
import {
  compareNumbers,
  compareVersionTexts,
  type Level,
  splitTag,
  withoutDevelopmentSuffix,
} from './version-text.js';

export type VersionChoice =
  | { readonly kind: 'chosen'; readonly version: string; readonly tag: string; readonly series: Series }
  /** No commit has been made since the last release, other than Galley's own. */
  | { readonly kind: 'nothing'; readonly previous?: string }
  /** The tags do not tell how the series goes on. */
  | { readonly kind: 'unknown-version'; readonly message: string };

/** The next version. `asked` is a version, a tag or a level; without it, the commits decide. */
export async function chooseVersion(
  project: Project,
  repository: Repository,
  commit: string,
  asked: string | undefined,
): Promise<VersionChoice> {
  const { config } = project;
  const series = await findSeries(
    repository,
    commit,
    config.release?.tags,
    isLevel(asked) ? undefined : asked,
  );
  const { last } = series;
  const choose = (version: string | undefined): VersionChoice =>
    version === undefined
      ? askForVersion(`Galley cannot tell which version follows ${last?.name ?? 'the one in the files'}.`)
      : { kind: 'chosen', version, tag: tagFor(series, version), series };
  if (isLevel(asked)) return choose(await raiseLastVersion(project, series, asked));
  if (asked !== undefined) return choose(readGivenVersion(series, asked));

  const changes = await listChanges(repository, { commit, since: last ? [last.commit] : [] });
  const stated = await findUntaggedVersion(project, series);
  if (changes.length === 0 && stated === undefined) return { kind: 'nothing', previous: last?.name };
  const requested = findRequestedVersion(series, changes);
  if (!last && requested === undefined) {
    const other =
      series.releases.length === 0 && (await listTags(repository)).find(({ name }) => /\d/.test(name));
    if (other)
      return askForVersion(
        `"release.tags" matches no tag, not even ${other.name}, so Galley knows no last release.`,
      );
    if (stated !== undefined) return choose(withoutDevelopmentSuffix(stated));
  }
  const computed = requested ?? versionAfterChanges(series, changes);
  if (stated === undefined) return choose(computed);
  // Someone has chosen a version already. After 2.0.0-beta.1, "2.0.0-SNAPSHOT" is no such choice.
  const release = withoutDevelopmentSuffix(stated);
  const order = computed === undefined ? 1 : compareNumbers(release, computed);
  return choose(order > 0 || (order === 0 && release === stated && !requested) ? release : computed);
}

/** The tag that the files are ready for, and that does not exist yet. */
export async function findPendingTag(project: Project): Promise<string | undefined> {
  const { repository, commit } = project.snapshot;
  if (!repository || !commit) return undefined;
  const series = await findSeries(repository, commit, project.config.release?.tags);
  const version = await findUntaggedVersion(project, series);
  return version && version === withoutDevelopmentSuffix(version) ? tagFor(series, version) : undefined;
}

/** A version above the last release that all places state, or else that the changelog's newest section does. */
async function findUntaggedVersion(project: Project, series: Series): Promise<string | undefined> {
  const changelog = await readChangelog(project);
  const candidates = [
    findCommonVersion(await findStatedValues(project, knownVersions(series, undefined))),
    changelog && findUntaggedSection(changelog, series)?.version?.text,
  ];
  return candidates.find((stated) => {
    const version = withoutDevelopmentSuffix(stated ?? '');
    const isHigher = series.last
      ? (compareVersionTexts(version, series.last.version) ?? 0) > 0
      : /[1-9]/.test(version);
    return isHigher && !whyNotNext(series, version);
  });
}

/** The version in the newest `Release-As:` footer that can still be released. */
function findRequestedVersion(series: Series, changes: readonly CommittedChange[]): string | undefined {
  for (const { releaseAs } of changes) {
    try {
      if (releaseAs && /^v?$/i.test(splitTag(releaseAs).prefix.replace(series.prefix, '')))
        return readGivenVersion(series, releaseAs);
    } catch (error) {
      // A commit cannot be corrected, so a bad footer must not stop every later release.
      if (!(error instanceof GalleyError)) throw error;
    }
  }
  return undefined;
}

/** Before the first tag, the committed files give the start, so that a second run does not raise it again. */
async function raiseLastVersion(project: Project, series: Series, level: Level): Promise<string | undefined> {
  if (series.last) return versionAtLevel(series, series.last.version, level);
  const committed = await openProject(await openBase(project.snapshot), project.config, {
    cache: project.cache,
  });
  return versionAtLevel(series, (await findUntaggedVersion(committed, series)) ?? '0.0.0', level);
}

function askForVersion(problem: string): VersionChoice {
  const advice =
    'Give the version: run "galley bump VERSION", or end a commit message with "Release-As: VERSION".';
  return { kind: 'unknown-version', message: `${problem} ${advice}` };
}
