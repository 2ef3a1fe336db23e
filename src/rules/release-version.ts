import type { Manual } from '../asciidoc/job.js';
import { mapInBatches } from '../core/collections.js';
import { ConfigError } from '../core/errors.js';
import type { FindingDraft } from '../core/finding.js';
import { globMatcher } from '../core/globs.js';
import { defineRule, type TagContext } from './support/rule.js';

export const releaseVersion = defineRule({
  id: 'release-version',
  level: 'error',
  summary: "A manual's version disagrees with the tag.",

  /** Naming this rule under `rules` asks for it as `revnumber: true` does. */
  async checkTag(context) {
    const { release, rules, origin } = context.project.config;
    const asked = release?.revnumber ?? rules['release-version'] !== undefined;
    if (asked === false) return [];
    const isNamed = asked === true ? () => true : globMatcher(asked);
    const manuals = (await context.project.manuals()).filter(({ source }) => isNamed(source));
    if (asked !== true && manuals.length === 0 && asked.length > 0) {
      const problem = '"release.revnumber" matches no manual. Give the path of a main file, or true for all.';
      throw new ConfigError(origin.path, origin.lines.release ?? 1, problem);
    }
    return (await mapInBatches(manuals, (manual) => checkRevnumber(context, manual, asked !== true))).flat();
  },
});

async function checkRevnumber(
  { project, tag, agreesWithTag }: TagContext,
  manual: Manual,
  isRequired: boolean,
): Promise<FindingDraft[]> {
  const analysis = (await project.analyze(manual)).value;
  const revnumber = analysis?.attributes.revnumber;
  if (!analysis || (revnumber ? agreesWithTag(revnumber) : !isRequired)) return [];
  const place = analysis.revisionPlace ?? { path: manual.source };
  if (!revnumber) {
    const problem = `${manual.source} has no :revnumber: to agree with the tag ${tag}.`;
    return [{ place, problem, advice: 'Add one to its header, and move the tag.' }];
  }
  const problem = `The :revnumber: of ${manual.source} is "${revnumber}", but the tag is ${tag}.`;
  return [{ place, problem, advice: 'Correct it and move the tag, or tag that version.' }];
}
