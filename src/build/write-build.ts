import { existsSync, statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { mapInBatches } from '../core/collections.js';
import { GalleyError } from '../core/errors.js';
import { joinPath, resolvePath, whyUnwritable } from '../core/paths.js';
import { listOnDisk, obstacleAbove, readOnDisk, realPathOf, statOnDisk } from '../git/disk.js';
import { listIndex } from '../git/stored.js';
import type { FileWrite } from '../git/write.js';
import { idAt } from '../project/copies/orphans.js';
import type { Project } from '../project/project.js';
import type { Workspace } from '../project/workspace.js';
import type { DerivedFile } from './derived-files.js';
import { findEarlierCopies } from './earlier-copies.js';
import type { BuildPlan } from './plan-build.js';
import { isCurrent } from './stale.js';
import { openRecord, type WriteTarget, writeSafely } from './write-policy.js';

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
  /** For each file that was saved before it was replaced, a sentence on where. */
  readonly saved: readonly string[];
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
  const linked = await readLinkedFiles(project, within === '' ? [] : plan.linked, plan.files);
  const candidates: (FileWrite & Partial<DerivedFile>)[] = [...plan.files, ...linked.files];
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
  const known = isInPlace ? plan.removals : [];
  const target = { repository: context.repository, root: folder, within: within ?? null };
  const isDisposable = (path: string): boolean => !isTracked(joinPath(within ?? '', path));
  const removals = [...new Set([...known, ...findOwnObstacles(target, files).filter(isDisposable)])];
  const findDerived = async (old: readonly FileWrite[]): Promise<Set<string>> =>
    new Set([...known, ...(await findEarlierCopies(project, old))]);
  const result = await writeSafely(target, { files, removals, findDerived });
  const changed = new Set(result.changed);
  const wrote = files.map(({ path }) => path).filter((path) => changed.has(path));
  const removed = removals.filter((path) => changed.has(path));
  const unchanged = candidates.length - wrote.length - left.length;
  return { wrote, removed, left: [...left, ...linked.notes], saved: result.notes, unchanged };
}

/** Files of an earlier build that are in the way, because a source file has become a folder, or a folder a file. */
function findOwnObstacles(target: WriteTarget, files: readonly FileWrite[]): string[] {
  const { root } = target;
  const obstacles = files.flatMap(({ path }) => obstacleAbove(root, path) ?? listOnDisk(root, path));
  if (obstacles.length === 0) return [];
  const written = openRecord(target);
  return obstacles.filter(
    (path) => statOnDisk(root, path)?.isFile() && written.has({ path, bytes: readOnDisk(root, path) }),
  );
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
  if (isIncomplete) return `git tracks it, and ${origin} could not be built in full. Repair that first.`;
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
async function readLinkedFiles(
  { files }: Project,
  linked: readonly string[],
  built: readonly FileWrite[],
): Promise<{ files: FileWrite[]; notes: string[] }> {
  const builtPaths = new Set(built.map(({ path }) => path));
  const read = await mapInBatches(
    linked.filter((path) => !builtPaths.has(path)),
    async (path) => ({ path, bytes: await files.bytes(path), found: await files.find(path) }),
  );
  return {
    files: read.flatMap(({ path, bytes }) => (bytes ? { path, bytes } : [])),
    notes: read
      .filter(({ bytes, found }) => !bytes && found.kind === 'file')
      .map(({ path }) => `Did not copy ${path}: only its Git LFS pointer is here. Run "git lfs pull".`),
  };
}
