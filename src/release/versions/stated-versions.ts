import { mapInBatches } from '../../core/collections.js';
import type { Project } from '../../project/project.js';
import { selectVersionedManuals } from '../../rules/release-version.js';
import { agreesWithTag } from '../version.js';
import { formatDateLike } from './dates.js';
import { findRevision } from './revision.js';
import type { TextEdit } from './text-edits.js';
import { findVersionPlaces, type KnownVersions, type StatedValue } from './version-places.js';
import { replacementFor, splitVersion, withoutDevelopmentSuffix } from './version-text.js';

// All the versions and dates that a bump keeps up to date, and the edits that do so.

/** The values under `release.versions`, and the `revnumber` and `revdate` of the manuals that carry the version. */
export async function findStatedValues(project: Project, known: KnownVersions): Promise<StatedValue[]> {
  const inFiles = (await findVersionPlaces(project, known)).flatMap(({ values }) => values);
  const named = await selectVersionedManuals(project);
  if (named)
    return [...inFiles, ...(await mapInBatches(named, (manual) => findRevision(project, manual))).flat()];

  // With `release.revnumber` unset, a manual that has the project's version goes on following it.
  const current = [known.last ?? [], ...new Set(versionsOf(inFiles))].flat();
  if (current.length === 0) return inFiles;
  const revisions = await mapInBatches(await project.manuals(), (manual) => findRevision(project, manual));
  const follows = (version: string): boolean => current.some((other) => agreesWithTag(version, other));
  return [...inFiles, ...revisions.filter((values) => versionsOf(values).some(follows)).flat()];
}

export function versionsOf(values: readonly StatedValue[]): string[] {
  return values.filter(({ kind }) => kind === 'version').map(({ text }) => text);
}

/** The version that all places state. `2.2.0` and `2.2.0-WIP` together state the second. */
export function findCommonVersion(values: readonly StatedValue[]): string | undefined {
  const versions = versionsOf(values).sort((a, b) => b.length - a.length);
  const [longest, ...others] = versions.map(withoutDevelopmentSuffix);
  return longest && others.every((other) => agreesWithTag(other, longest)) ? versions[0] : undefined;
}

/** The edits that write a version and a date. A value that cannot be written gets none. */
export function editValues(values: readonly StatedValue[], version: string, date: string): TextEdit[] {
  return values.flatMap((value) => {
    const text =
      value.kind === 'version' ? replacementFor(value.text, version) : formatDateLike(date, value.text);
    return text === undefined || text === value.text ? [] : editValue(value, text);
  });
}

function editValue({ spans, text }: StatedValue, replacement: string): TextEdit[] {
  const [old, next] = [splitVersion(text), splitVersion(replacement)];
  // In `{version}-WIP`, the first piece holds the numbers, and the rest goes.
  if (spans.length === 1 || spans[0]?.text.startsWith(old.numbers.join(old.separator)))
    return spans.map((span, index) => ({ ...span, replacement: index === 0 ? replacement : '' }));
  // In `{major}.{minor}`, each number stays in its own attribute.
  if (old.suffix || next.suffix || old.numbers.length !== next.numbers.length) return [];
  const numbers = [...next.numbers];
  return spans.map((span) => ({
    ...span,
    replacement: span.text.replace(/\d+/g, () => numbers.shift() ?? ''),
  }));
}
