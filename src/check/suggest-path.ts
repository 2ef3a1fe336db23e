import { posix } from 'node:path';
import { getOrCreate, groupBy, once } from '../core/collections.js';
import type { Finding } from '../core/finding.js';
import { type Guesser, guesserAmong } from '../core/nearest.js';
import { folderOf, joinPath } from '../core/paths.js';
import type { Project } from '../project/project.js';

/** With no base to say what became of a missing file, the file with the nearest name is offered. */
export function withGuesses(project: Project, findings: readonly Finding[]): Finding[] {
  const guess = fileGuesser(project);
  return findings.map((finding) => {
    const advice = guess(finding);
    return advice ? { ...finding, message: `${finding.message} ${advice}` } : finding;
  });
}

export function isAboutAbsentFile({ rule, message }: Finding): boolean {
  return (rule === 'include-missing' || rule === 'image-missing') && message.endsWith(' does not exist.');
}

/** Gives the advice for a finding about a missing file. */
export function fileGuesser({
  snapshot,
  copies,
  copySpecs,
}: Project): (finding: Finding) => string | undefined {
  const paths = once(() => [...new Set([...snapshot.entries.keys(), ...copies.byPath.keys()])]);
  const byFolder = once(() => groupBy(paths(), folderOf));
  const byName = once(() => groupBy(paths(), (path) => posix.basename(path)));
  const guessers = new Map<string, Guesser>();
  const siblingOf = (path: string): string | undefined => {
    const folder = folderOf(path);
    const guess = getOrCreate(guessers, folder, () =>
      nameGuesser((byFolder().get(folder) ?? []).map((sibling) => posix.basename(sibling))),
    );
    const name = guess(posix.basename(path));
    return name && joinPath(folder, name);
  };

  return (finding) => {
    const { subject } = finding;
    if (finding.rule === 'include-generated' && subject) {
      const copy = byName()
        .get(posix.basename(subject))
        ?.find((path) => copies.byPath.has(path));
      return copy && `Did you mean ${copy}, which Galley does derive?`;
    }
    if (!isAboutAbsentFile(finding) || !subject) return undefined;
    if (byFolder().has(subject)) return 'That is a folder: name a file in it.';
    const path = byName().get(posix.basename(subject))?.[0] ?? siblingOf(subject);
    if (path?.normalize() === subject.normalize())
      return 'Its name is there with the accents composed differently: retype one of the two.';
    const source = copySpecs.map((spec) => spec.sourcePath(subject)).find(Boolean);
    const origin = source === undefined ? '' : `It would be the copy of ${source}, which is missing. `;
    return (
      origin +
      (path === undefined || path === finding.path ? 'Add it, or correct the path.' : `Did you mean ${path}?`)
    );
  };
}

/** The nearest name, or else one of the same kind that starts the same way. */
function nameGuesser(names: readonly string[]): Guesser {
  const guess = guesserAmong(names);
  return (wanted) => {
    const { name: stem, ext } = posix.parse(wanted);
    return guess(wanted) ?? names.find((name) => name.startsWith(stem) && name.endsWith(ext));
  };
}
