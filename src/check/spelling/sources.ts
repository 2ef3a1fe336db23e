import { gameSources, onlyGameText } from '../../alan/text.js';
import type { SourceLine } from '../../asciidoc/internals/source-map-reader.js';
import { derivedPaths } from '../../build/derived-files.js';
import { mapInBatches } from '../../core/collections.js';
import { globMatcher } from '../../core/globs.js';
import type { Project } from '../../project/project.js';
import { ignoredBy } from '../../rules/support/levels.js';
import { listTranscripts } from '../../transcripts/list.js';
import { linesOf } from '../comparison.js';
import type { Scope } from '../run-rules.js';
import { prosePassages } from './prose.js';
import { type Word, wordsIn } from './words.js';

/** The words of the games' text and the manuals' prose, in the files that authors edit. */
export async function wordsOf(project: Project, scope?: Scope): Promise<Word[]> {
  const { snapshot, config } = project;
  const isIgnored = ignoredBy(config);
  const isExcluded = globMatcher(config.spelling.exclude);
  const isDerived = await derivedPaths(project);
  // A typo in a recording is mended in its game.
  const recordings = new Set(listTranscripts(snapshot, config).map(({ recording }) => recording));
  const isDue = (path: string): boolean =>
    !isIgnored(path) && !isExcluded(path) && !isDerived(path) && !recordings.has(path);

  const games = new Set(gameSources([...snapshot.entries.keys()], config));
  const gameText = await mapInBatches(
    [...games].filter(
      (path) =>
        snapshot.entries.get(path)?.mode !== 'symlink' && isDue(path) && (!scope || scope.paths.has(path)),
    ),
    async (path) => ({ path, line: 1, text: onlyGameText((await linesOf(project, path)).join('\n')) }),
  );

  // A chapter that two manuals share is read once.
  const prose = new Map<string, SourceLine>();
  for (const manual of scope?.includesManuals === false ? [] : await project.manuals()) {
    for (const line of (await project.analyze(manual)).value?.prose ?? [])
      prose.set(`${line.line} ${line.path}`, line);
  }
  const passages = prosePassages([...prose.values()]).filter(({ path }) => !games.has(path) && isDue(path));
  return [...gameText, ...passages].flatMap(wordsIn);
}
