import { posix } from 'node:path';
import { scanAlan } from '../alan/scan.js';
import { groupBy, mapInBatches } from '../core/collections.js';
import { folderOf, foldersAbove, joinPath, pathBelow, resolvePath } from '../core/paths.js';
import { count, listOf } from '../core/words.js';
import type { Project } from '../project/project.js';
import type { Suggestion, TextFile } from './scan-files.js';
import { list, literalGlob } from './yaml.js';

/** The extension of solutions, and what their entry must say of the recordings: today, and in older repositories. */
const SOLUTIONS = { '.a3s': '', '.a3sol': ', output: .a3log, asciidoc: false' };

/** The library folders of the games in one folder. */
interface LibraryChoice {
  readonly folder: string;
  readonly library: readonly string[];
  /** For each import that several folders could supply equally well, those folders. */
  readonly ties: readonly (readonly string[])[];
}

/** The ALAN preset, with the library that each game imports. `copyFolders` hold copies, which are not a library. */
export async function suggestAlan(
  project: Project,
  files: readonly TextFile[],
  copyFolders: readonly string[],
): Promise<Suggestion> {
  const paths = files
    .map(({ path }) => path)
    .filter((path) => copyFolders.every((folder) => pathBelow(folder, path) === undefined));
  const games = paths.filter((path) => path.endsWith('.alan'));
  if (games.length === 0) return { found: [], yaml: [] };

  const solutions = paths.filter((path) => posix.extname(path) in SOLUTIONS);
  const played = new Set(solutions.map(folderOf));
  const chooseLibrary = createLibraryChooser(project, paths);
  const choices = await mapInBatches(
    [...groupBy(games, folderOf)].filter(([folder]) => played.has(folder)),
    ([folder, own]) => chooseLibrary(folder, own),
  );
  const entries = Object.entries(SOLUTIONS).flatMap(([extension, output]) => {
    const folders = new Set(solutions.filter((path) => path.endsWith(extension)).map(folderOf));
    if (folders.size === 0) return [];
    return groupByLibrary(choices.filter(({ folder }) => folders.has(folder))).map(({ globs, library }) => {
      const inputs = globs.map((glob) => JSON.stringify(glob + extension)).join(', ');
      return `  - { inputs: [${inputs}], runner: alan${output}${library.length > 0 ? `, library: ${list(library)}` : ''} }`;
    });
  });
  const warnings = choices
    .flatMap(({ ties }) => ties)
    .map((places) => `the same import in ${listOf(places)}; "library" names the first`);
  const about = '# "galley transcripts run" plays these solutions, and compares each with its recording.';
  return {
    found: [count(games.length, 'ALAN source'), ...new Set(warnings)],
    yaml: [
      '# Highlighting and transcripts for ALAN.',
      'preset: alan',
      ...(entries.length > 0 ? ['', about, 'transcripts:', ...entries] : []),
    ],
  };
}

/**
 * Follows the imports of a folder's games. A file that is not beside them is taken from the nearest folder that has
 * it. Of equally near folders the fullest wins, since a library that was adapted for the games has grown.
 */
function createLibraryChooser(
  { files, snapshot }: Project,
  paths: readonly string[],
): (folder: string, games: readonly string[]) => Promise<LibraryChoice> {
  const [byName, byFolder] = [
    groupBy(paths, (path) => posix.basename(path).toLowerCase()),
    groupBy(paths, folderOf),
  ];
  const sizeOf = (folder: string): number => byFolder.get(folder)?.length ?? 0;
  // On Windows, where many games are written, the letter case of a name does not matter.
  const foldersWith = (name: string): string[] =>
    (byName.get(posix.basename(name).toLowerCase()) ?? [])
      .filter((path) => `/${path}`.toLowerCase().endsWith(`/${name.toLowerCase()}`))
      .map((path) => path.slice(0, -name.length).replace(/\/$/, ''));

  return async (folder, games) => {
    const nearness = (other: string): number =>
      foldersAbove(joinPath(other, 'file')).filter((above) => pathBelow(above, folder) !== undefined).length;
    const library: string[] = [];
    const ties: string[][] = [];
    const sources = new Set(games);
    for (const source of sources) {
      for (const name of scanAlan((await files.text(source))?.text ?? '').imports) {
        const has = (place: string): boolean => snapshot.entries.has(resolvePath(place, name) ?? '');
        const known = [folder, folderOf(source), ...library].find(has);
        const places = known === undefined ? foldersWith(name) : [];
        if (places.includes(folder)) continue;
        const most = Math.max(...places.map(nearness));
        const nearest = places
          .filter((place) => nearness(place) === most)
          .sort((a, b) => sizeOf(b) - sizeOf(a));
        if (nearest[0] !== undefined && !library.includes(nearest[0])) library.push(nearest[0]);
        if (nearest.length > 1) ties.push(nearest.map((place) => place || '.'));
        const place = known ?? nearest[0];
        if (place !== undefined) sources.add(resolvePath(place, name) ?? source);
      }
    }
    return { folder, library: library.map((place) => place || '.'), ties };
  };
}

/** One group for each library, with the widest globs that take no game of another. The globs lack the extension. */
function groupByLibrary(
  choices: readonly LibraryChoice[],
): { globs: string[]; library: readonly string[] }[] {
  const keyOf = ({ library }: LibraryChoice): string => library.join('\0');
  const groups = [...groupBy(choices, keyOf).values()];
  const needing = groups.filter(([first]) => first?.library.length);
  // A library does no harm to a game that imports nothing.
  if (needing.length <= 1) return [{ globs: ['**/*'], library: needing[0]?.[0]?.library ?? [] }];

  return groups.map((group) => {
    const others = choices.filter((choice) => !group.includes(choice));
    const globs = group.map(({ folder }) => {
      const top = foldersAbove(joinPath(folder, 'file')).find((above) =>
        others.every((other) => pathBelow(above, other.folder) === undefined),
      );
      return top === undefined ? joinPath(literalGlob(folder), '*') : joinPath(literalGlob(top), '**/*');
    });
    return { globs: [...new Set(globs)], library: group[0]?.library ?? [] };
  });
}
