import type { Manual } from '../asciidoc/job.js';
import { mapInBatches } from '../core/collections.js';
import { ConfigError } from '../core/errors.js';
import { type FindingDraft, spanOf } from '../core/finding.js';
import { globMatcher } from '../core/globs.js';
import { count } from '../core/words.js';
import { defineRule, type ProjectView, type TagContext, type VersionEntryMatches } from './support/rule.js';

export const releaseVersion = defineRule({
  id: 'release-version',
  level: 'error',
  summary: 'A version in a manual or another file disagrees with the tag.',

  async checkTag(context) {
    const { project, versionEntries = [] } = context;
    const manuals = (await selectVersionedManuals(project)) ?? [];
    const isRequired = Array.isArray(project.config.release?.revnumber);
    return [
      ...versionEntries.flatMap((entry) => [...checkPattern(entry), ...checkVersions(context, entry)]),
      ...(await mapInBatches(manuals, (manual) => checkRevnumber(context, manual, isRequired))).flat(),
    ];
  },
});

/**
 * The manuals whose `revnumber` must agree with the tag. Naming this rule under `rules` selects them all, as
 * `revnumber: true` does. Undefined if the configuration does not say.
 */
export async function selectVersionedManuals(project: ProjectView): Promise<readonly Manual[] | undefined> {
  const { release, rules, origin } = project.config;
  const asked = release?.revnumber ?? (rules['release-version'] === undefined ? undefined : true);
  if (asked === undefined) return undefined;
  if (typeof asked === 'boolean') return asked ? project.manuals() : [];
  const isNamed = globMatcher(asked);
  const manuals = (await project.manuals()).filter(({ source }) => isNamed(source));
  if (manuals.length > 0 || asked.length === 0) return manuals;
  const problem = '"release.revnumber" matches no manual. Give the path of a main file, or true for all.';
  throw new ConfigError(origin.path, origin.lines['release.revnumber'] ?? origin.lines.release ?? 1, problem);
}

function checkPattern(entry: VersionEntryMatches): FindingDraft[] {
  const { pattern, place, fileCount, takesGeneratedFiles, unmatchedGlobs } = entry;
  const quoted = JSON.stringify(pattern);
  const advice = 'Write the text around the version exactly as the file has it.';
  if (entry.hasMatch)
    return unmatchedGlobs.map((glob) => ({
      place,
      severity: 'warning',
      problem: `The pattern ${quoted} matches nothing in ${glob}.`,
      advice,
    }));
  if (fileCount > 0)
    return [
      {
        place,
        problem: `The pattern ${quoted} matches nothing in the ${count(fileCount, 'file')} that it applies to.`,
        advice,
      },
    ];
  const globs = `The "files" of the pattern ${quoted}`;
  if (takesGeneratedFiles)
    return [{ place, problem: `${globs} match only generated files.`, advice: 'Name their sources.' }];
  return [{ place, problem: `${globs} match no file.`, advice: "Give globs from the repository's root." }];
}

function checkVersions(
  { tag, agreesWithTag }: TagContext,
  { versions, olderMentions }: VersionEntryMatches,
): FindingDraft[] {
  const wrong = versions
    .filter(({ text }) => !agreesWithTag(text))
    .map(({ text, place }) => ({
      place: spanOf(place, text),
      problem: `The version here is "${text}", but the tag is ${tag}.`,
      advice:
        'Correct it and move the tag, or make the pattern more exact. Next time, run "galley bump" before you tag.',
    }));
  const older = olderMentions
    .filter(({ text }) => !agreesWithTag(text))
    .map(
      ({ text, place }): FindingDraft => ({
        place: spanOf(place, text),
        severity: 'warning',
        problem: `A pattern under "release.versions" matches "${text}", which seems to be about an older version. Galley leaves it as it is.`,
        advice: 'Make the pattern more exact, or correct the version by hand.',
      }),
    );
  return [...wrong, ...older];
}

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
    return [
      { place, problem, advice: 'Add one to its header, and move the tag.', data: { manual: manual.source } },
    ];
  }
  const problem = `The :revnumber: of ${manual.source} is "${revnumber}", but the tag is ${tag}.`;
  return [
    {
      place,
      problem,
      advice: 'Correct it and move the tag, or tag that version.',
      data: { manual: manual.source },
    },
  ];
}
