import { posix } from 'node:path';
import { groupBy, mapInBatches } from '../core/collections.js';
import { globMatcher } from '../core/globs.js';
import { joinPath, pathBelow, whyUnwritable } from '../core/paths.js';
import type { mirror } from '../project/copies/mirror.js';
import { idAt } from '../project/copies/orphans.js';
import type { Project } from '../project/project.js';
import { kindGlob, literalGlob } from './yaml.js';

// A repository that has kept copies by its own scripts shows it in the bytes: one file is exactly what Galley
// would make of another.

/** Two folders, where the second holds copies of files in the first. */
export interface CopyMapping {
  readonly from: string;
  readonly to: string;
  readonly files: readonly string[];
  readonly exclude: readonly string[];
  readonly copies: number;
  /** Whether an entry made from this would give the very copies that are there, and no other. */
  readonly isExact: boolean;
}

type Folders = Pick<CopyMapping, 'from' | 'to'>;

const MAX_EXCLUDED = 5;
/** More files with one name and content are boilerplate, not copies. */
const MAX_TWINS = 3;

/** `sources` are files that deriving changes, so that a copy of one is no mere duplicate. */
export async function detectCopies(
  project: Project,
  sources: readonly string[],
  texts: readonly string[],
  derive: typeof mirror,
): Promise<CopyMapping[]> {
  const { snapshot } = project;
  const derivedId = async (source: string, copy: string): Promise<string> =>
    idAt(snapshot, copy, (await derive(project, source, { bytes: await snapshot.read(source) })).bytes);
  const byContent = groupBy(snapshot.entries.values(), ({ id, path }) => `${id} ${posix.basename(path)}`);
  const clues = await mapInBatches(sources, async (source) => {
    const twins = byContent.get(`${await derivedId(source, source)} ${posix.basename(source)}`) ?? [];
    return twins.length > MAX_TWINS ? [] : twins.map(({ path }) => ({ ...foldersOf(source, path), source }));
  });

  const routes: CopyMapping[] = [];
  for (const same of groupBy(clues.flat().filter(isSeparate), ({ from, to }) => `${from}\0${to}`).values()) {
    const { from = '', to = '' } = same[0] ?? {};
    const files = [...new Set(same.map(({ source }) => kindGlob(source)))].sort();
    const names = texts.flatMap((path) => pathBelow(from, path) || []).filter(globMatcher(files));
    const idOfCopy = (name: string): string | undefined => snapshot.entries.get(joinPath(to, name))?.id;
    const kept = names.filter(idOfCopy);
    const exclude = exclusionOf(
      names.filter((name) => !idOfCopy(name)),
      kept,
    );
    const matches = await mapInBatches(
      kept,
      async (name) => (await derivedId(joinPath(from, name), joinPath(to, name))) === idOfCopy(name),
    );
    const isExact =
      exclude !== undefined &&
      matches.every(Boolean) &&
      routes.every((other) => isSeparate({ from: other.to, to }));
    routes.push({ from, to, files, exclude: exclude ?? [], copies: kept.length, isExact });
  }
  return routes;
}

/** The two paths without the ending that they share. */
function foldersOf(source: string, copy: string): Folders {
  const [from, to] = [source.split('/'), copy.split('/')];
  while (from.length > 0 && from.at(-1) === to.at(-1)) {
    from.pop();
    to.pop();
  }
  return { from: from.join('/'), to: to.join('/') };
}

export function isSeparate({ from, to }: Folders): boolean {
  return (pathBelow(from, to) ?? pathBelow(to, from) ?? whyUnwritable(to)) === undefined;
}

/** Globs that leave out the sources that have no copy, or undefined where no short list does. */
function exclusionOf(absent: readonly string[], kept: readonly string[]): string[] | undefined {
  const isPrivate = globMatcher(['**/_*']);
  const hasPattern = absent.some(isPrivate) && !kept.some(isPrivate);
  const named = absent.filter((name) => !(hasPattern && isPrivate(name)));
  return named.length > MAX_EXCLUDED
    ? undefined
    : [...(hasPattern ? ['**/_*'] : []), ...named.map(literalGlob)];
}
