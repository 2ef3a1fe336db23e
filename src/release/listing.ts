import { isCommitted } from '../build/plan-build.js';
import type { ReleaseSettings } from '../config/keys/release.js';
import { compareText } from '../core/finding.js';
import { globMatcher } from '../core/globs.js';
import { didYouMean } from '../core/nearest.js';
import { foldersAbove, joinPath, pathBelow } from '../core/paths.js';
import { outputPath } from '../formats/outputs.js';
import type { Snapshot } from '../git/snapshot.js';
import type { Project } from '../project/project.js';

// Which files a release archive holds, and where. Nothing is read or built.

export interface Listing {
  /** For each path in the archive, the path in the repository. */
  readonly sources: ReadonlyMap<string, string>;
  /** What is wrong with `contents`, as sentences. */
  readonly problems: readonly string[];
}

type Content = NonNullable<ReleaseSettings['contents']>[number];

/** The paths in the archive, below its top folder. Of a manual, only the main file is known without building it. */
export async function archivePaths(project: Project): Promise<string[]> {
  const manuals = (await project.manuals()).flatMap((manual) =>
    manual.formats.flatMap((format) => (format === 'manpage' ? [] : outputPath(manual, format))),
  );
  return [...(await listArchive(project, manuals)).sources.keys()].sort(compareText);
}

/** `manuals` are the paths of the built manuals. They ship even from a folder that is `export-ignore`. */
export async function listArchive(project: Project, manuals: readonly string[]): Promise<Listing> {
  const { snapshot, copies, config } = project;
  const contents = config.release?.contents;
  const orphans = await project.orphans();
  const own = [
    ...[...snapshot.entries.keys()].filter((path) => !(orphans.has(path) && isCommitted(project, path))),
    ...[...copies.byPath].filter(([, { commit }]) => commit || contents).map(([path]) => path),
  ];
  const offered = [...new Set([...own.filter((path) => isExported(snapshot, path)), ...manuals])];
  const placed = contents?.map((content) => place(content, offered)) ?? [
    offered.map((path) => [path, path] as const),
  ];
  const sources = new Map(placed.flat());
  const idle = (contents ?? []).filter((_, index) => placed[index]?.length === 0);
  return {
    sources,
    problems: [...idle.map((content) => whyIdle(content, offered, own)), ...clashes(placed.flat(), sources)],
  };
}

function isExported({ attributes, entries }: Snapshot, path: string): boolean {
  const own = entries.get(path)?.mode === 'submodule' ? `${path}/` : path;
  const folders = foldersAbove(path).slice(1);
  return [own, ...folders.map((folder) => `${folder}/`)].every(
    (one) => attributes(one)['export-ignore'] !== true,
  );
}

type Placement = readonly [inArchive: string, inRepository: string];

function place({ from, to = from, files, exclude }: Content, offered: readonly string[]): Placement[] {
  const takes = globMatcher(files, exclude);
  return offered.flatMap((path): Placement[] => {
    const below = pathBelow(from, path);
    // A single file cannot become the top folder, so "to: ." puts it there under its own name.
    if (below === '') return [[to || path.slice(path.lastIndexOf('/') + 1), path]];
    return below !== undefined && takes(below) ? [[joinPath(to, below), path]] : [];
  });
}

function whyIdle({ from }: Content, offered: readonly string[], own: readonly string[]): string {
  const start = `"contents" takes nothing from "${from || '.'}"`;
  const isBelow = (path: string): boolean => pathBelow(from, path) !== undefined;
  if (offered.some(isBelow)) return `${start}: its "files" and "exclude" match none of the files there.`;
  if (own.some(isBelow)) return `${start}: .gitattributes marks it export-ignore.`;
  const guess = didYouMean(from, new Set(offered.flatMap((path) => [path, ...foldersAbove(path)])));
  return `${start}: the tag has no such file or folder, and Galley builds none.${guess}`;
}

function clashes(placed: readonly Placement[], sources: Listing['sources']): string[] {
  return placed.flatMap(([path, source]) => {
    const shared = sources.get(path) === source ? foldersAbove(path).find((one) => sources.has(one)) : path;
    if (shared === undefined) return [];
    return `${source} and ${sources.get(shared)} would both need "${shared}" in the archive. Give one another "to".`;
  });
}
