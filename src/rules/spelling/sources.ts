import { gameSources, onlyGameText } from '../../alan/text.js';
import type { SourceLine } from '../../asciidoc/source-line.js';
import { mapInBatches } from '../../core/collections.js';
import { globMatcher } from '../../core/globs.js';
import { listTranscripts } from '../../transcripts/list.js';
import { ignoredBy } from '../support/ignored.js';
import { readLines } from '../support/read-lines.js';
import type { AffectedPart, ProjectView } from '../support/rule.js';
import { prosePassages } from './prose.js';
import { type Word, wordsIn } from './words.js';

/** The words of the games' text and the manuals' prose, in the files that authors edit. */
export async function wordsOf(project: ProjectView, scope?: AffectedPart): Promise<Word[]> {
  const { snapshot, config } = project;
  const isIgnored = ignoredBy(config);
  const isExcluded = globMatcher(config.spelling.exclude);
  const isDerived = await project.derivedPaths();
  // A typo in a recording is corrected in its game.
  const recordings = new Set(listTranscripts(snapshot, config).map(({ recording }) => recording));
  const isDue = (path: string): boolean =>
    !isIgnored(path) && !isExcluded(path) && !isDerived(path) && !recordings.has(path);

  const games = new Set(gameSources([...snapshot.entries.keys()], config));
  const gameText = await mapInBatches(
    [...games].filter(
      (path) =>
        snapshot.entries.get(path)?.mode !== 'symlink' && isDue(path) && (!scope || scope.paths.has(path)),
    ),
    async (path) => ({ path, line: 1, text: onlyGameText((await readLines(project, path)).join('\n')) }),
  );

  // A chapter that two manuals share is read once.
  const prose = new Map<string, SourceLine>();
  for (const manual of scope?.manuals ?? (await project.documents())) {
    for (const line of (await project.analyze(manual)).value?.prose ?? [])
      prose.set(`${line.line} ${line.path}`, line);
  }
  const passages = prosePassages([...prose.values()]).filter(({ path }) => !games.has(path) && isDue(path));
  return [...gameText, ...passages].flatMap(wordsIn);
}
