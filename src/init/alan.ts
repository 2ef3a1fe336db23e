import { posix } from 'node:path';
import { scanAlan } from '../alan/scan.js';
import { groupBy, mapInBatches } from '../core/collections.js';
import { folderOf, joinPath, pathBelow } from '../core/paths.js';
import { count, listOf } from '../core/words.js';
import type { Project } from '../project/project.js';
import type { Suggestion, TextFile } from './scan-files.js';
import { list } from './yaml.js';

/** The extension of solutions, and what their entry must say of the recordings: today, and in older repositories. */
const SOLUTIONS = { '.a3s': '', '.a3sol': ', output: .a3log, asciidoc: false' };

/** The ALAN preset, with the library that the games import. `copyFolders` hold copies, which are not the library. */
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

  const played = new Set(paths.filter((path) => posix.extname(path) in SOLUTIONS).map(folderOf));
  const choices = await importFolders(
    project,
    games.filter((game) => played.has(folderOf(game))),
    paths,
  );
  const folders = [...new Set(choices.flatMap((places) => places.slice(0, 1)))];
  const doubts = choices
    .filter((places) => places.length > 1)
    .map((places) => `the same import in ${listOf(places)}; "library" names the first`);
  const library = folders.length > 0 ? `, library: ${list(folders)}` : '';
  const entries = Object.entries(SOLUTIONS)
    .filter(([extension]) => paths.some((path) => path.endsWith(extension)))
    .map(([extension, output]) => `  - { inputs: ["**/*${extension}"], runner: alan${output}${library} }`);
  const about = '# "galley transcripts run" plays these solutions, and compares each with its recording.';
  return {
    found: [count(games.length, 'ALAN source'), ...new Set(doubts)],
    yaml: [
      '# Highlighting and transcripts for ALAN.',
      'preset: alan',
      ...(entries.length > 0 ? ['', about, 'transcripts:', ...entries] : []),
    ],
  };
}

/**
 * For each file that a game imports and that does not lie beside it, the folders that have one of that name. The
 * fullest comes first, since a library that was adapted for the games has grown.
 */
async function importFolders(
  { files, snapshot }: Project,
  games: readonly string[],
  paths: readonly string[],
): Promise<string[][]> {
  const [byName, byFolder] = [groupBy(paths, (path) => posix.basename(path)), groupBy(paths, folderOf)];
  const sizeOf = (folder: string): number => byFolder.get(folder)?.length ?? 0;
  const foldersWith = (name: string): string[] =>
    (byName.get(name) ?? [])
      .map(folderOf)
      .sort((a, b) => sizeOf(b) - sizeOf(a))
      .map((folder) => folder || '.');
  const choices = await mapInBatches(games, async (game) =>
    scanAlan((await files.text(game))?.text ?? '')
      .imports.filter((name) => !snapshot.entries.has(posix.normalize(joinPath(folderOf(game), name))))
      .map(foldersWith),
  );
  return choices.flat();
}
