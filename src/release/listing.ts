import { isCommitted } from '../build/plan-build.js';
import type { ReleaseSettings } from '../config/keys/release.js';
import { mapInBatches } from '../core/collections.js';
import { compareText } from '../core/finding.js';
import { globMatcher } from '../core/globs.js';
import { didYouMean } from '../core/nearest.js';
import { foldersAbove, joinPath, pathBelow } from '../core/paths.js';
import { formatNamed } from '../formats/index.js';
import type { Entry, Snapshot } from '../git/snapshot.js';
import { externalContentOf } from '../git/submodules.js';
import type { Project } from '../project/project.js';

// Which files a release archive holds, and where. Nothing is read or built.

export interface ArchiveListing {
  /** For each path in the archive, the path in the repository. */
  readonly sources: ReadonlyMap<string, string>;
  /** The submodules whose files cannot be had, each with the reason. */
  readonly unavailable: ReadonlyMap<string, string>;
  /** What is wrong with `contents`, as sentences. */
  readonly problems: readonly string[];
}

type ContentsEntry = NonNullable<ReleaseSettings['contents']>[number];

/** The paths in the archive, below its top folder. Of a manual, only the main file is known without building it. */
export async function archivePaths(project: Project): Promise<string[]> {
  const manuals = (await project.manuals()).flatMap((manual) =>
    manual.formats.flatMap((format) => formatNamed(format).mainFile?.(manual) ?? []),
  );
  return [...(await listArchive(project, manuals)).sources.keys()].sort(compareText);
}

/** `manuals` are the paths of the built manuals. They ship even from a folder that is `export-ignore`. */
export async function listArchive(project: Project, manuals: readonly string[]): Promise<ArchiveListing> {
  const { snapshot, copies, config } = project;
  const contents = config.release?.contents;
  const orphans = await project.orphans();
  const unavailable = new Map<string, string>();
  const entries = await expandSubmodules(snapshot, [...snapshot.entries.values()], unavailable);
  const submodules = new Set(entries.filter(({ mode }) => mode === 'submodule').map(({ path }) => path));
  const candidates = [
    ...entries.map(({ path }) => path).filter((path) => !(orphans.has(path) && isCommitted(project, path))),
    ...[...copies.byPath].filter(([, { commit }]) => commit || contents).map(([path]) => path),
  ];
  const exported = [
    ...new Set([
      ...candidates.filter((path) => isExported(snapshot, path, submodules.has(path))),
      ...manuals,
    ]),
  ];
  const placed = contents?.map((content) => placeFiles(content, exported)) ?? [
    exported.map((path) => [path, path] as const),
  ];
  const sources = new Map(placed.flat());
  const emptyEntries = (contents ?? []).filter((_, index) => placed[index]?.length === 0);
  return {
    sources,
    unavailable,
    problems: [
      ...emptyEntries.map(
        (content) =>
          explainSubmodule(content, submodules, unavailable) ??
          explainEmptyEntry(content, exported, candidates),
      ),
      ...findClashes(placed.flat(), sources),
    ],
  };
}

/** The entries with each submodule replaced by its files, where submodules are read and its commit can be had. */
async function expandSubmodules(
  snapshot: Snapshot,
  entries: readonly Entry[],
  unavailable: Map<string, string>,
): Promise<Entry[]> {
  const links = entries.filter(({ mode }) => mode === 'submodule');
  const expanded = await mapInBatches(links, async (link) => {
    const listed = isExported(snapshot, link.path, true)
      ? await externalContentOf(snapshot).listSubmodule(link.path)
      : undefined;
    if (listed && !('reason' in listed)) return expandSubmodules(snapshot, listed, unavailable);
    if (listed) unavailable.set(link.path, listed.reason);
    return link;
  });
  return [...entries.filter(({ mode }) => mode !== 'submodule'), ...expanded.flat()];
}

function isExported({ attributes }: Snapshot, path: string, isFolder: boolean): boolean {
  const self = isFolder ? `${path}/` : path;
  const folders = foldersAbove(path).slice(1);
  return [self, ...folders.map((folder) => `${folder}/`)].every(
    (name) => attributes(name)['export-ignore'] !== true,
  );
}

type Placement = readonly [inArchive: string, inRepository: string];

function placeFiles(
  { from, to = from, files, exclude }: ContentsEntry,
  exported: readonly string[],
): Placement[] {
  const isTaken = globMatcher(files, exclude);
  return exported.flatMap((path): Placement[] => {
    const below = pathBelow(from, path);
    // A single file cannot become the top folder, so "to: ." puts it there under its own name.
    if (below === '') return [[to || path.slice(path.lastIndexOf('/') + 1), path]];
    return below !== undefined && isTaken(below) ? [[joinPath(to, below), path]] : [];
  });
}

function explainSubmodule(
  { from }: ContentsEntry,
  submodules: ReadonlySet<string>,
  unavailable: ArchiveListing['unavailable'],
): string | undefined {
  const path = foldersAbove(from).find((folder) => submodules.has(folder));
  if (path === undefined) return undefined;
  const reason = unavailable.get(path) ?? 'Set "submodules: true", and do not mark it export-ignore.';
  return `"contents" takes nothing from "${from}": Galley cannot read the submodule ${path}. ${reason}`;
}

function explainEmptyEntry(
  { from }: ContentsEntry,
  exported: readonly string[],
  candidates: readonly string[],
): string {
  const start = `"contents" takes nothing from "${from || '.'}"`;
  const isBelow = (path: string): boolean => pathBelow(from, path) !== undefined;
  if (exported.some(isBelow)) return `${start}: its "files" and "exclude" match none of the files there.`;
  if (candidates.some(isBelow)) return `${start}: .gitattributes marks it export-ignore.`;
  const guess = didYouMean(from, new Set(exported.flatMap((path) => [path, ...foldersAbove(path)])));
  return `${start}: the tag has no such file or folder, and Galley builds none.${guess}`;
}

function findClashes(placed: readonly Placement[], sources: ArchiveListing['sources']): string[] {
  return placed.flatMap(([path, source]) => {
    const shared =
      sources.get(path) === source ? foldersAbove(path).find((folder) => sources.has(folder)) : path;
    if (shared === undefined) return [];
    return `${source} and ${sources.get(shared)} would both need "${shared}" in the archive. Give one another "to".`;
  });
}
