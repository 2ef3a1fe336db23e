import { planRefresh, type Refresh } from '../build/stale.js';
import { groupBy, mapInBatches, once } from '../core/collections.js';
import { ConfigError, GalleyError } from '../core/errors.js';
import {
  createFinding,
  type Finding,
  type FindingWithMessage,
  hasErrors,
  sortFindings,
  withMessage,
} from '../core/finding.js';
import { withFiles } from '../git/patched.js';
import type { Repository } from '../git/repository.js';
import type { FileWrite, Writes } from '../git/write.js';
import { CONFIG_PATH, loadConfig } from '../project/load-config.js';
import { openProject, type Project } from '../project/project.js';
import { releaseVersion } from '../rules/release-version.js';
import { type Changelog, findSection } from './changelog/parse.js';
import { planChangelog, readChangelog } from './changelog/plan.js';
import { type CommittedChange, listChanges } from './commits.js';
import { archivePaths } from './listing.js';
import { findManualChanges, openEarlierRelease } from './manual-changes.js';
import { writeNotes } from './notes.js';
import { findReleasePosition } from './release-order.js';
import { assertFullHistory, releasesTag, type Tag } from './tags.js';
import { agreesWithTag, compareVersions, readVersion } from './version.js';
import { checkAgainstTag, knownVersions } from './versions/check-version.js';
import { chooseVersion, type VersionChoice } from './versions/choose-version.js';
import { formatDateLike, readDate, today } from './versions/dates.js';
import { editValues, findStatedValues, versionsOf } from './versions/stated-versions.js';
import { applyEdits, decodeIn, startFile, type TextEdit } from './versions/text-edits.js';
import type { StatedValue } from './versions/version-places.js';

export { findPendingTag } from './versions/choose-version.js';

export interface BumpOptions {
  /** A version, a tag, or `major`, `minor` or `patch`. Default: what the commits call for. */
  readonly version?: string;
  /** Today, as YYYY-MM-DD. */
  readonly date?: string;
  /** A file as it is on disk, where git's own settings may have given it other line ends than the snapshot's. */
  readOnDisk?(path: string): Buffer;
  onProgress?(text: string): void;
}

export interface BumpWrites {
  readonly kind: 'planned';
  readonly version: string;
  readonly tag: string;
  /** The tag that the changes start after. */
  readonly previous?: string;
  readonly prerelease: boolean;
  readonly date: string;
  /** The commits that call for a release. Housekeeping and Galley's own commits are not among them. */
  readonly commits: readonly string[];
  /** The sources with the new version and the changelog, the derived files that follow from them, and both together. */
  readonly edits: readonly FileWrite[];
  readonly refresh: Refresh;
  readonly writes: Writes;
  /** Warnings. */
  readonly findings: readonly FindingWithMessage[];
}

export interface Bump extends BumpWrites {
  /** What the release will say, in Markdown. */
  readonly notes: string;
  /** The paths that enter and leave the archive, compared with the previous release. */
  readonly archive: { readonly added: readonly string[]; readonly removed: readonly string[] };
}

export type NoBump =
  | Exclude<VersionChoice, { kind: 'chosen' }>
  | { readonly kind: 'refused'; readonly tag: string; readonly findings: readonly FindingWithMessage[] };

export type BumpResult = Bump | NoBump;

/** The next release of any snapshot, as plain data. Nothing is written. */
export async function planBump(project: Project, options: BumpOptions = {}): Promise<BumpResult> {
  const plan = await prepareBump(project, options);
  if (!('writes' in plan)) return plan;
  const { writes, edited, repository, commit, previous, openPrevious } = plan;
  const base = await openPrevious();
  const [before, after] = [new Set(base && (await archivePaths(base))), new Set(await archivePaths(edited))];
  return {
    ...writes,
    notes: await writeNotes(edited, repository, { name: writes.tag, commit }, previous),
    archive: {
      added: [...after].filter((path) => !before.has(path)),
      removed: [...before].filter((path) => !after.has(path)),
    },
  };
}

/** The same without the notes and the archive, which can take every manual to be read twice. */
export async function planBumpWrites(
  project: Project,
  options: BumpOptions = {},
): Promise<BumpWrites | NoBump> {
  const plan = await prepareBump(project, options);
  return 'writes' in plan ? plan.writes : plan;
}

interface PreparedBump {
  readonly writes: BumpWrites;
  /** The project with the new version. */
  readonly edited: Project;
  readonly repository: Repository;
  readonly commit: string;
  readonly previous: Tag | undefined;
  openPrevious(): Promise<Project | undefined>;
}

async function prepareBump(project: Project, options: BumpOptions): Promise<PreparedBump | NoBump> {
  const { repository, commit } = project.snapshot;
  if (!repository || !commit) throw new GalleyError('There is no commit to release yet. Make one first.');
  await assertFullHistory(repository);
  const choice = await chooseVersion(project, repository, commit, options.version);
  if (choice.kind !== 'chosen') return choice;
  const { version, tag, series } = choice;
  if (project.config.release && !releasesTag(project.config, tag))
    throw new GalleyError(
      `The tag ${tag} would get no release, because "release.tags" does not match it. Give another version, or add a glob.`,
    );

  const position = await findReleasePosition(
    repository,
    { name: tag, commit, time: Infinity },
    series.releases,
  );
  // History alone orders tags such as Beta8, and the commit that will get the new tag does not exist yet.
  const atHead = (series.last ? [series.last] : series.releases).find(
    (other) =>
      other.commit === commit && compareVersions(readVersion(other.name), readVersion(tag)) === undefined,
  );
  const previous = atHead ?? position.previous;
  const openPrevious = once(
    async () => previous && openEarlierRelease(project, repository, previous).catch(ignoreConfigError),
  );
  const range = { commit, since: previous ? [previous.commit] : [] };
  const changes = await listChanges(repository, range);
  const known = knownVersions(series, tag);
  const [values, changelog] = [await findStatedValues(project, known), await readChangelog(project)];
  const date = findWrittenDate(tag, values, changelog, changes) ?? options.date ?? today();

  const textEdits = editValues(values, version, date);
  if (changelog) {
    options.onProgress?.('Writing the changelog');
    const manuals = async () => {
      const base = await openPrevious();
      return base ? findManualChanges(project, base) : [];
    };
    const release = { version, tag, previous: previous?.name, date };
    textEdits.push(
      ...(await planChangelog(project, changelog, release, { repository, series, range, changes, manuals })),
    );
  }
  const edited = await openEdited(project, await editFiles(project, textEdits, project.snapshot.read));

  // The release will make the same check, so a bump that it would refuse is not written.
  const checked = [...(await checkAgainstTag(edited, tag, known)), ...warnOfUnknownDates(values, date)];
  const findings = sortFindings(checked).map(adviseBeforeTag).map(withMessage);
  if (hasErrors(findings))
    return { kind: 'refused', tag, findings: findings.filter(({ severity }) => severity === 'error') };

  options.onProgress?.('Refreshing the committed copies and manuals');
  const refresh = await planRefresh(edited);
  const unbuilt = (await warnOfIncompleteManuals(edited)).map(withMessage);
  const edits = await editFiles(project, textEdits, options.readOnDisk ?? project.snapshot.read);
  const writes: BumpWrites = {
    kind: 'planned',
    version,
    tag,
    previous: previous?.name,
    prerelease: position.prerelease,
    date,
    commits: changes
      .filter(({ kind, releaseAs }) => kind !== 'housekeeping' || releaseAs)
      .map(({ commit }) => commit),
    edits,
    refresh,
    writes: { files: [...edits, ...refresh.files], removals: refresh.removals },
    findings: [...findings, ...unbuilt],
  };
  return { writes, edited, repository, commit, previous, openPrevious };
}

/** A date that is written for this version already holds until a later commit, so a rerun tomorrow changes nothing. */
function findWrittenDate(
  tag: string,
  values: readonly StatedValue[],
  changelog: Changelog | undefined,
  changes: readonly CommittedChange[],
): string | undefined {
  const versions = versionsOf(values);
  const isWritten = versions.length > 0 && versions.every((version) => agreesWithTag(version, tag));
  const texts = [
    (changelog && findSection(changelog, tag)?.date?.text) ?? '',
    ...values.filter(({ kind }) => isWritten && kind === 'date').map(({ text }) => text),
  ];
  return texts.map(readDate).find((date) => date && changes.every((change) => change.date <= date));
}

/** The rule's own advice is to move the tag, which does not exist yet. */
function adviseBeforeTag(finding: Finding): Finding {
  if (finding.data?.manual === undefined) return finding;
  const advice =
    'Galley found no place to write it. Set it in the manual\'s header, or add the file that sets it to "release.versions".';
  return { ...finding, advice };
}

function warnOfUnknownDates(values: readonly StatedValue[], date: string): Finding[] {
  return values
    .filter(({ kind, text }) => kind === 'date' && formatDateLike(date, text) === undefined)
    .map(({ place, text }) =>
      createFinding(releaseVersion, {
        place,
        severity: 'warning',
        problem: `Galley cannot tell how the date "${text}" is laid out, and left it as it is.`,
        advice: `Change it by hand, or write it as ${date}.`,
      }),
    );
}

/** A refresh leaves such a manual as it is, so its committed output keeps the old version. */
async function warnOfIncompleteManuals(project: Project): Promise<Finding[]> {
  const manuals = project.config.manuals?.some(({ commit }) => commit) ? await project.manuals() : [];
  const findings = await mapInBatches(manuals, async (manual) =>
    manual.commit && (await project.analyze(manual)).isIncomplete
      ? createFinding(releaseVersion, {
          place: { path: manual.source },
          severity: 'warning',
          problem: `${manual.source} was not built again, because a file that it includes could not be read.`,
          advice: 'Run "galley build" to see which.',
        })
      : [],
  );
  return findings.flat();
}

/** The files that the edits change. */
async function editFiles(
  project: Project,
  edits: readonly TextEdit[],
  read: (path: string) => Buffer | Promise<Buffer>,
): Promise<FileWrite[]> {
  const files = await mapInBatches([...groupBy(edits, ({ path }) => path)], async ([path, own]) => {
    if (!project.snapshot.entries.has(path)) return { path, bytes: await startFile(project, path, own) };
    const old = await read(path);
    const bytes = applyEdits(old, await decodeIn(project, path, old), own);
    return bytes.equals(old) ? [] : { path, bytes };
  });
  return files.flat();
}

/** The configuration can hold the version too, in a manual's `attributes`. */
async function openEdited(project: Project, files: readonly FileWrite[]): Promise<Project> {
  if (files.length === 0) return project;
  const { config, cache } = project;
  const snapshot = await withFiles(project.snapshot, files);
  const isConfigEdited = config.origin.path === CONFIG_PATH && files.some(({ path }) => path === CONFIG_PATH);
  return openProject(snapshot, isConfigEdited ? await loadConfig(snapshot, { cache }) : config, { cache });
}

/** Today's configuration may not fit an old tag. Then there is nothing to compare with. */
function ignoreConfigError(error: unknown): undefined {
  if (error instanceof ConfigError) return undefined;
  throw error;
}
