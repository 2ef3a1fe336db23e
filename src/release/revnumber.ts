import type { Manual } from '../asciidoc/job.js';
import { mapInBatches } from '../core/collections.js';
import { ConfigError } from '../core/errors.js';
import { createFinding, type Finding } from '../core/finding.js';
import { globMatcher } from '../core/globs.js';
import type { Project } from '../project/project.js';
import { agreesWithTag } from './version.js';

/** The `release-version` rule. Naming it under `rules` asks for it as `revnumber: true` does. */
export async function checkRevnumbers(project: Project, tag: string): Promise<Finding[]> {
  const { release, rules, origin } = project.config;
  const asked = release?.revnumber ?? rules['release-version'] !== undefined;
  if (asked === false) return [];
  const manuals = await project.manuals();
  if (asked === true)
    return (await mapInBatches(manuals, (manual) => checkOne(project, manual, tag, false))).flat();

  const isNamed = globMatcher(asked);
  const named = manuals.filter(({ source }) => isNamed(source));
  if (named.length === 0 && asked.length > 0) {
    const problem = '"release.revnumber" matches no manual. Give the path of a main file, or true for all.';
    throw new ConfigError(origin.path, origin.lines.release ?? 1, problem);
  }
  return (await mapInBatches(named, (manual) => checkOne(project, manual, tag, true))).flat();
}

async function checkOne(
  project: Project,
  manual: Manual,
  tag: string,
  isRequired: boolean,
): Promise<Finding[]> {
  const proof = (await project.analyze(manual)).value;
  const revnumber = proof?.attributes.revnumber;
  if (!proof || (revnumber ? agreesWithTag(revnumber, tag) : !isRequired)) return [];
  const message = revnumber
    ? `The :revnumber: of ${manual.source} is "${revnumber}", but the tag is ${tag}. Correct it and move the tag, or tag that version.`
    : `${manual.source} has no :revnumber: to agree with the tag ${tag}. Add one to its header, and move the tag.`;
  return [createFinding('release-version', proof.revisionPlace ?? { path: manual.source }, message)];
}
