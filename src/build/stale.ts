import { mapInBatches } from '../core/collections.js';
import { formatNamed } from '../formats/index.js';
import { hasOtherFilter } from '../git/filters.js';
import { changedPaths } from '../git/snapshot.js';
import type { FileWrite, Writes } from '../git/write.js';
import { isAffected, isSameSetup } from '../project/affected.js';
import { idAt } from '../project/copies/orphans.js';
import { validateHighlighting } from '../project/highlighting.js';
import type { Project } from '../project/project.js';
import { isBinary } from '../text/decode.js';
import { type BuildOutput, buildCopy, buildManual, type DerivedFile } from './derived-files.js';
import { findDroppedPages } from './dropped-pages.js';
import { isCommitted, withoutRepeats } from './plan-build.js';

const NO_OUTPUT: BuildOutput = { files: [], findings: [], linked: [] };

export interface Refresh extends Writes {
  readonly files: readonly DerivedFile[];
}

/**
 * The writes that bring the `commit: true` files up to date. A manual that lacks content is left as it is. Given `since`,
 * only files are looked at that differ from it, or whose sources do.
 */
export async function planRefresh(project: Project, since?: Project): Promise<Refresh> {
  await validateHighlighting(project);
  return findStale(project, since);
}

/** The same, where nothing will be written. The project may be a base, whose grammars need not be sound. */
export async function findStale(project: Project, since?: Project): Promise<Refresh> {
  const { snapshot, copies, config } = project;
  const before = since && isSameSetup(project, since) ? since : undefined;
  const changed = before && changedPaths(before.snapshot, snapshot);

  const dueCopies = [...copies.byPath].filter(([path, { commit, id, executable }]) => {
    const old = before?.copies.byPath.get(path);
    return commit && (old?.id !== id || old.executable !== executable || changed?.has(path));
  });
  const made = await mapInBatches(dueCopies, async ([path, copy]) =>
    (await isSourceHidden(project, copy.origin)) ? NO_OUTPUT : buildCopy(project, path, copy),
  );
  const removals = await orphanedCopies(project, before);

  const manuals = config.manuals?.some(({ commit }) => commit) ? await project.manuals() : [];
  for (const manual of manuals.filter(({ commit }) => commit)) {
    for (const format of manual.formats) {
      const isEdited = [...(changed ?? [])].some((path) => formatNamed(format).owns(manual, path));
      if (before && !isEdited && !(await isAffected(project, before, manual, format))) continue;
      const built = await buildManual(project, manual, format);
      if (
        built.files.length === 0 ||
        built.files.some(({ isIncomplete, isQuoted }) => isIncomplete || isQuoted)
      )
        continue;
      made.push(built);
      removals.push(...(await findDroppedPages(project, manual, format, built.files)));
    }
  }

  const files = withoutRepeats(made.flatMap((output) => output.files));
  const stale = await mapInBatches(files, async (file) => ((await isCurrent(project, file)) ? [] : [file]));
  return { files: stale.flat(), removals };
}

/**
 * Whether a source's blob may be something other than the source, because git filters it. In the index of a user's
 * clone, a blob that is still text is what everyone else will get, so its copy is made. An encrypted blob is binary.
 */
async function isSourceHidden({ snapshot }: Project, origin: string): Promise<boolean> {
  const { kind, entries, attributes } = snapshot;
  if (!entries.has(origin) || !hasOtherFilter(attributes(origin))) return false;
  return kind === 'commit' || (kind === 'index' && isBinary(await snapshot.read(origin, Infinity)));
}

/** Whether the snapshot holds the file as git would store it. */
export async function isCurrent(
  { snapshot }: Project,
  { path, bytes, executable }: FileWrite,
): Promise<boolean> {
  const entry = snapshot.entries.get(path);
  if (!entry || (executable !== undefined && executable !== (entry.mode === 'executable'))) return false;
  return entry.id === (await idAt(snapshot, path, bytes));
}

async function orphanedCopies(project: Project, before: Project | undefined): Promise<string[]> {
  if (!project.reverseMappings.some(({ commit }) => commit)) return [];
  const hasLostSource = (path: string): boolean =>
    !project.copies.byPath.has(path) && project.snapshot.entries.has(path);
  if (before && ![...before.copies.byPath.keys()].some(hasLostSource)) return [];
  return [...(await project.orphans())].filter((path) => isCommitted(project, path));
}
