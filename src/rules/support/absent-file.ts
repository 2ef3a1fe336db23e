import { posix } from 'node:path';
import type { Absence } from '../../asciidoc/files.js';
import { getOrCreate, groupBy, once } from '../../core/collections.js';
import { type Finding, type FindingDraft, joinSentences, type Wording } from '../../core/finding.js';
import { type Guesser, guesserAmong, suggest } from '../../core/nearest.js';
import { folderOf, joinPath } from '../../core/paths.js';
import { listTranscripts } from '../../transcripts/list.js';
import type { AdviceContext, ChangeView, ProjectView, RefineContext } from './rule.js';

// The wording and the advice that includes and images share when their file is not there.

/** `noun` is "included file", "image" or the like. The subject is the path that was looked for. */
export function describeAbsentFile(noun: string, target: string, absence: Absence | undefined): FindingDraft {
  const path = absence?.path ?? target;
  const attribute = absence?.kind === 'missing' ? findUndefinedAttribute(path) : undefined;
  const isTargetMissing = absence?.kind === 'missing' && attribute === undefined;
  return {
    ...wordAbsence(noun, target, absence),
    ...(attribute && { advice: adviseOnAttribute(attribute, absence?.suggestion) }),
    ...(absence?.kind === 'submodule' && { oncePer: absence.path }),
    subject: path,
    data: { target: path, isTargetMissing, attribute },
  };
}

/** Whether the file may well be there at build time, though Galley cannot see it now. */
export function isExpectedLater(absence: Absence | undefined): boolean {
  return absence?.kind === 'generated' || absence?.kind === 'submodule';
}

/** Whether Galley is sure that the file is not there. */
export function isSurelyAbsent(absence: Absence | undefined): boolean {
  return !isExpectedLater(absence) && absence?.kind !== 'unknown';
}

function wordAbsence(noun: string, target: string, absence: Absence | undefined): Wording {
  switch (absence?.kind) {
    case undefined:
      return {
        problem: `The ${noun} ${target} lies outside the repository, where Galley reads nothing.`,
        advice: 'Move it in.',
      };
    case 'outside':
      return {
        problem: `The symlink ${absence.path} leads outside the repository, where Galley reads nothing.`,
        advice: `Move the ${noun} in.`,
      };
    case 'submodule':
      return {
        problem: `The ${noun} ${target} lies in the submodule ${absence.path}, which Galley ${absence.reason ? 'cannot' : 'does not'} read.`,
        advice: absence.reason ?? 'Set "submodules: true" in the configuration, or copy the file in.',
      };
    case 'generated':
      return {
        problem: `The ${noun} ${absence.path} is absent, and ${absence.isBuildOutput ? 'lies in a folder that the build fills' : 'git ignores it'}.`,
        advice:
          'Generate it before you build. If it is a copy of a source, add it under "mirrors" or "stripped".',
      };
    case 'missing':
    case 'unknown':
      return { problem: `The ${noun} ${absence.path} does not exist.` };
  }
}

export function findUndefinedAttribute(
  target: string,
  isDefined: (name: string) => boolean = () => false,
): string | undefined {
  return Array.from(target.matchAll(/\{([\w-]+)\}/g), ([, name = '']) => name).find(
    (name) => !isDefined(name),
  );
}

export function adviseOnAttribute(name: string, suggestion?: string): string {
  if (suggestion) return `The attribute "${name}" is not defined. ${suggest(suggestion)}`;
  return `The attribute "${name}" is not defined: set it in the manual, or under "attributes" in the configuration.`;
}

/** Where a manual includes a transcript that has no recording, says how to get one. */
export function explainUnrecordedTranscripts(
  rule: string,
  findings: readonly Finding[],
  { project }: RefineContext,
): readonly Finding[] {
  if (!findings.some((finding) => finding.rule === rule)) return findings;
  const transcripts = listTranscripts(project.snapshot, project.config);
  return findings.map((finding) => {
    const target = finding.rule === rule ? finding.data?.target : undefined;
    const transcript =
      target && transcripts.find(({ recording, asciidoc }) => [recording, asciidoc].includes(target));
    if (!transcript) return finding;
    return {
      ...finding,
      problem: `The transcript of ${transcript.input} has no recording in git.`,
      advice: `Build with --run, or commit the ${transcript.recording} that "galley transcripts update" writes.`,
      data: { ...finding.data, isTargetMissing: false },
      oncePer: undefined,
    };
  });
}

/** Says what the change did to a missing file. Failing that, offers the file with the nearest name. */
export function createMissingFileAdvisor({
  project,
  change,
}: AdviceContext): (finding: Finding) => Promise<Finding> {
  const suggestPath = createPathSuggester(project);
  return async (finding) => {
    const { target, isTargetMissing } = finding.data ?? {};
    if (!target || !isTargetMissing) return finding;
    const cause = change && (await explainLostFile(change, target));
    return { ...finding, advice: cause ?? suggestPath(target, finding.path) };
  };
}

async function explainLostFile(
  { head, base, renames }: ChangeView,
  path: string,
): Promise<string | undefined> {
  const found = await base.files.find(path);
  if (found.kind !== 'file' || head.snapshot.entries.has(found.origin)) return undefined;
  const renamed = (await renames()).get(found.origin);
  if (renamed === undefined) return `This change deletes ${found.origin}. Restore it, or remove this line.`;
  const kind = base.copies.byPath.get(path)?.kind;
  const [copy] =
    [...head.copies.byPath].find(([, other]) => other.origin === renamed && other.kind === kind) ?? [];
  return `This change renames ${found.origin} to ${renamed}. Point this line at ${copy ?? renamed}.`;
}

/** The advice for a path that is missing, in a reference that is in the file `from`. */
function createPathSuggester({
  snapshot,
  copies,
  copySpecs,
}: ProjectView): (missing: string, from?: string) => string {
  const paths = once(() => [...new Set([...snapshot.entries.keys(), ...copies.byPath.keys()])]);
  const byFolder = once(() => groupBy(paths(), folderOf));
  const byName = once(() => groupBy(paths(), (path) => posix.basename(path)));
  const guessers = new Map<string, Guesser>();
  const findSibling = (path: string): string | undefined => {
    const folder = folderOf(path);
    const guess = getOrCreate(guessers, folder, () =>
      createNameGuesser((byFolder().get(folder) ?? []).map((sibling) => posix.basename(sibling))),
    );
    const name = guess(posix.basename(path));
    return name && joinPath(folder, name);
  };

  return (missing, from) => {
    if (byFolder().has(missing)) return 'That is a folder: name a file in it.';
    const path = byName().get(posix.basename(missing))?.[0] ?? findSibling(missing);
    if (path?.normalize() === missing.normalize())
      return 'Its name is there with the accents composed differently: retype one of the two.';
    const source = copySpecs.map((spec) => spec.sourcePath(missing)).find(Boolean);
    return joinSentences(
      source && `It would be the copy of ${source}, which is missing.`,
      path === undefined || path === from ? 'Add it, or correct the path.' : `Did you mean ${path}?`,
    );
  };
}

/** The nearest name, or else one of the same kind that starts the same way. */
function createNameGuesser(names: readonly string[]): Guesser {
  const guess = guesserAmong(names);
  return (wanted) => {
    const { name: stem, ext } = posix.parse(wanted);
    return guess(wanted) ?? names.find((name) => name.startsWith(stem) && name.endsWith(ext));
  };
}
