import type { Finding } from '../../core/finding.js';
import type { Repository } from '../../git/repository.js';
import type { Project } from '../../project/project.js';
import { runRulesInTurn } from '../../rules/support/run.js';
import type { Tag } from '../tags.js';
import { agreesWithTag } from '../version.js';
import { findSeries, type Series } from './next-version.js';
import { findVersionPlaces, type KnownVersions } from './version-places.js';
import { splitTag } from './version-text.js';

export function knownVersions({ last }: Series, tag: string | undefined): KnownVersions {
  const all = [last?.version, tag && splitTag(tag).version].filter((version) => version !== undefined);
  return { last: last?.version, all };
}

/** Runs the rules that compare a project with its tag. The findings are at their default levels. */
export async function checkAgainstTag(
  project: Project,
  tag: string,
  known: KnownVersions,
): Promise<Finding[]> {
  const context = {
    project,
    tag,
    agreesWithTag: (version: string) => agreesWithTag(version, tag),
    versionEntries: await findVersionPlaces(project, known),
  };
  return runRulesInTurn((rule) => rule.checkTag?.(context));
}

/** The same, for a tag that exists. */
export async function checkTaggedProject(
  project: Project,
  repository: Repository,
  tag: Tag,
): Promise<Finding[]> {
  const { config } = project;
  const series =
    config.release?.versions &&
    (await findSeries(repository, tag.commit, config.release.tags, tag.name, true));
  const known = series ? knownVersions(series, tag.name) : { all: [] };
  // In a first release, nothing shows that a lower version was ever released, so every match must agree.
  return checkAgainstTag(project, tag.name, { ...known, last: known.last ?? '0' });
}
