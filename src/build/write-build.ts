import { existsSync, statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { mapInBatches } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import { joinPath, resolvePath, whyUnwritable } from '../core/paths.js';
import { readOnDisk, realPathOf, statOnDisk } from '../git/disk.js';
import { listIndex } from '../git/stored.js';
import { applyWrites, type FileWrite } from '../git/write.js';
import { idAt } from '../project/copies/orphans.js';
import type { Project } from '../project/project.js';
import type { Workspace } from '../project/workspace.js';
import type { DerivedFile } from './derived-files.js';
import type { BuildPlan } from './plan-build.js';
import { isCurrent } from './stale.js';
import { uninterrupted } from './uninterrupted.js';
import { rememberWritten } from './written-files.js';

/** The folder that a build is written to. */
export interface Destination {
  readonly folder: string;
  /** Its path in the repository, which is '' for the work tree itself. A folder elsewhere has none. */
  readonly within: string | undefined;
}

export interface Written {
  readonly wrote: readonly string[];
  readonly removed: readonly string[];
  readonly unchanged: number;
  /** For each file that was left as it is, a sentence on why, and how to proceed. */
  readonly left: readonly string[];
}

export function destinationOf({ root, repository }: Workspace, out: string | undefined): Destination {
  if (repository && !repository.root && out === undefined)
    throw new GalleyError('This repository has no work tree. Name a folder with --out.');
  if (out === '') throw new GalleyError('--out is empty. Name a folder.');
  const folder = realPathOf(resolve(out ?? root));
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new GalleyError(`--out ${out} is not a folder.`);
  const below = (top: string): string | undefined =>
    resolvePath('', relative(realPathOf(top), folder).replaceAll(sep, '/'));
  if (repository && below(repository.commonDir) !== undefined && below(root) !== '')
    throw new GalleyError(`--out ${out} points into the git directory. Name another folder.`);
  return { folder, within: below(root) };
}

/** Writes a plan under the rules for derived files: whatever git tracks is replaced only where the entry asks. */
export async function writeBuild(
  context: Workspace,
  project: Project,
  plan: BuildPlan,
  { folder, within }: Destination,
): Promise<Written> {
  const candidates: (FileWrite & Partial<DerivedFile>)[] = [
    ...plan.files,
    ...(within === '' ? [] : await linkedFiles(project, plan)),
  ];
  const isTracked = await trackedOnDisk(context, project, within);
  const isInPlace = within === '' && project.snapshot.kind !== 'commit';
  const files: FileWrite[] = [];
  const left: string[] = [];
  for (const file of candidates) {
    const path = joinPath(within ?? '', file.path);
    const reason = whyUnwritable(path);
    if (reason) throw new GalleyError(`Cannot write ${path}: it ${reason}. Nothing was written.`);
    // Git may have checked it out with other line ends, and would call it modified if it were written again.
    if (isInPlace && isTracked(path) && (await isCurrent(project, file))) continue;
    const objection =
      file.isQuoted && within === ''
        ? `${file.origin} is made from it. Give the manual another "to", or build with --out DIR.`
        : isTracked(path) && (await whyLeft(project, file, within));
    if (!objection) files.push(file);
    else if (!(await isOnDisk(project, folder, file))) left.push(`Left ${path} as it is: ${objection}`);
  }

  // The plan lists leftovers of the work tree, so they are removed only when the work tree is the destination.
  const removals = isInPlace ? plan.removals : [];
  const changed = new Set(await uninterrupted(() => applyWrites(folder, { files, removals })));
  if (within === '')
    rememberWritten(
      context.cache,
      plan.files.filter(({ path, commit }) => commit && changed.has(path)),
    );
  const wrote = files.map(({ path }) => path).filter((path) => changed.has(path));
  const removed = removals.filter((path) => changed.has(path));
  return { wrote, removed, left, unchanged: candidates.length - wrote.length - left.length };
}

async function whyLeft(
  project: Project,
  file: Partial<DerivedFile>,
  within: string | undefined,
): Promise<string | undefined> {
  const { commit, format, origin, isIncomplete } = file;
  if (within !== '') return 'git tracks it. Give --out a folder that git does not track.';
  if (!commit)
    return `git tracks it. Give its entry in ${project.config.origin.path} "commit: true", or build with --out DIR.`;
  if (isIncomplete)
    return `git tracks it, and ${origin} has an include that could not be read. Repair that first.`;
  const isOwnFormat =
    !format ||
    (await project.manuals()).some(
      (manual) => manual.commit && manual.source === origin && manual.formats.includes(format),
    );
  return isOwnFormat
    ? undefined
    : `git tracks it. Add ${format} to the "formats" of ${origin}, or build with --out DIR.`;
}

/** What counts is the index of today, even where an older commit is built. */
async function trackedOnDisk(
  { repository }: Workspace,
  { snapshot }: Project,
  within: string | undefined,
): Promise<(path: string) => boolean> {
  if (!repository?.root || within === undefined) return () => false;
  if (snapshot.kind === 'work-tree') return snapshot.isTracked;
  const tracked = new Set((await listIndex(repository)).entries.map(({ path }) => path));
  return (path) => tracked.has(path);
}

async function isOnDisk({ snapshot }: Project, folder: string, { path, bytes }: FileWrite): Promise<boolean> {
  if (!statOnDisk(folder, path)?.isFile()) return false;
  return (await idAt(snapshot, path, readOnDisk(folder, path))) === (await idAt(snapshot, path, bytes));
}

/** The images and styles that pages link to must travel with them. */
async function linkedFiles({ files }: Project, plan: BuildPlan): Promise<FileWrite[]> {
  const built = new Set(plan.files.map(({ path }) => path));
  const linked = await mapInBatches(
    plan.linked.filter((path) => !built.has(path)),
    async (path) => {
      const bytes = await files.bytes(path);
      return bytes ? [{ path, bytes }] : [];
    },
  );
  return linked.flat();
}
