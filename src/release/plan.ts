import type { DerivedFile } from '../build/derived-files.js';
import { LimitError } from '../core/errors.js';
import {
  createFinding,
  type Finding,
  type FindingWithMessage,
  hasErrors,
  sortFindings,
  withMessage,
} from '../core/finding.js';
import { formatNamed } from '../formats/index.js';
import { repositoryName } from '../git/repository.js';
import type { Project } from '../project/project.js';
import { limitExceeded } from '../rules/limit-exceeded.js';
import { applyLevels } from '../rules/support/levels.js';
import { runRules } from '../rules/support/run.js';
import { packArchives } from './archives.js';
import { type Asset, asset, CHECKSUMS, withChecksums } from './assets.js';
import { readArchiveFiles } from './contents.js';
import { buildStandalone } from './manuals.js';
import { archiveName, assetNames } from './names.js';
import { writeNotes } from './notes.js';
import { findReleasePosition } from './release-order.js';
import { type TagContext, taggedAs } from './tags.js';
import { checkTaggedProject } from './versions/check-version.js';

/** All that a release consists of. It is plain data, so a worker can hand it over. */
export interface Release {
  readonly tag: string;
  readonly commit: string;
  readonly title: string;
  /** Markdown. */
  readonly notes: string;
  /** The tag that the notes start after. */
  readonly previous?: string;
  readonly prerelease: boolean;
  readonly latest: boolean;
  /** The archives, the single-file manuals and SHA256SUMS. A refused release has none. */
  readonly assets: readonly Asset[];
  /** The errors that refuse the release, or else its warnings and notices. */
  readonly findings: readonly FindingWithMessage[];
  readonly refused: boolean;
}

export interface ReleaseOptions {
  readonly tag: string;
  /** What `{repo}` stands for. Default: the name in `origin`, or the folder's. */
  readonly repo?: string;
  /** A revision. It tells a back-port from a new release where their names do not. */
  readonly defaultBranch?: string;
  onProgress?(text: string): void;
}

/** The release of a tag, from the project at that tag. */
export async function planRelease(project: Project, options: ReleaseOptions): Promise<Release> {
  const context = await taggedAs(project, options.tag);
  const { repository, tag, releases } = context;
  const { previous, prerelease, latest } = await findReleasePosition(
    repository,
    tag,
    releases,
    options.defaultBranch,
  );
  const { assets, findings } = await buildAssets(project, context, options).catch((error: unknown) => {
    if (!(error instanceof LimitError)) throw error;
    return { assets: [], findings: [createFinding(limitExceeded, { problem: error.message })] };
  });
  const refused = hasErrors(findings);
  options.onProgress?.('Writing the notes');
  return {
    tag: tag.name,
    commit: tag.commit,
    title: tag.name,
    notes: refused ? '' : await writeNotes(project, repository, tag, previous),
    previous: previous?.name,
    prerelease,
    latest,
    assets,
    findings: sortFindings(findings.filter(({ severity }) => !refused || severity === 'error')).map(
      withMessage,
    ),
    refused,
  };
}

async function buildAssets(
  project: Project,
  { repository, tag }: TagContext,
  { repo, onProgress }: ReleaseOptions,
): Promise<{ assets: readonly Asset[]; findings: readonly Finding[] }> {
  const { config } = project;
  const manuals = await buildStandalone(project, await project.manuals(), onProgress);
  const manualFindings = [
    ...manuals.findings,
    ...applyLevels(config, await checkTaggedProject(project, repository, tag)),
  ];
  if (hasErrors(manualFindings)) return { assets: [], findings: manualFindings };

  onProgress?.('Packing the archives');
  const contents = await readArchiveFiles(project, manuals.files, tag.name);
  const findings = [
    ...manualFindings,
    ...applyLevels(config, [
      ...contents.findings,
      ...runRules((rule) => rule.checkArchive?.(contents.members)),
    ]),
  ];
  if (hasErrors(findings)) return { assets: [], findings };

  const name = archiveName(config.release?.name, repo ?? (await repositoryName(repository)), tag.name);
  const archives = await packArchives(project, name, contents.members, tag.time);
  return { assets: withChecksums([...archives, ...listManualAssets(manuals.files, archives)]), findings };
}

/** Each manual that is one file, under a name that no other asset has. */
function listManualAssets(files: readonly DerivedFile[], archives: readonly Asset[]): Asset[] {
  const singles = files.filter(
    ({ isMain, format }) => isMain && format && formatNamed(format).layout === 'file',
  );
  const names = assetNames(
    singles.map(({ path }) => path),
    [CHECKSUMS, ...archives.map(({ name }) => name)],
  );
  return singles.map(({ path, bytes }, index) => asset(names[index] ?? path, bytes));
}
