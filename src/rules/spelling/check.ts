import { getOrCreate, groupBy } from '../../core/collections.js';
import { joinSentences, spanOf } from '../../core/finding.js';
import { suggest } from '../../core/nearest.js';
import { count } from '../../core/words.js';
import type { ChangeContext, ChangeResult, ProjectView } from '../support/rule.js';
import { openDictionary, readWordList, wordKeyOf, wordListPath } from './dictionary.js';
import { wordsOf } from './sources.js';
import type { Word } from './words.js';

/**
 * One finding for each unknown word in each file. Against a base, a word is new only where the base has it
 * nowhere, so a name that is already in use can be used again. In the hook, `existing` is not worked out.
 */
export async function checkSpelling({ project, change, affected }: ChangeContext): Promise<ChangeResult> {
  const { snapshot, config } = project;
  const words = await wordsOf(project, affected?.paths.has(wordListPath(config)) ? undefined : affected);
  const old = change && words.length > 0 ? await findOldWords(change.base) : new Set<string>();
  const isNew = ({ text }: Word): boolean => !old.has(wordKeyOf(text));
  const due = affected ? words.filter(isNew) : words;
  // A dictionary takes longer to load than the rest of the hook takes to run.
  if (affected && due.length === 0) return { findings: [] };

  const dictionary = await openDictionary(snapshot, config);
  const unknown = due.filter(({ text, whole }) => !dictionary.knows(text) && !dictionary.knows(whole));
  const suggestions = new Map<string, string | undefined>();
  const findings = groupByFile(unknown.filter(isNew)).flatMap(([first, ...others]) => {
    if (!first) return [];
    const again = others.length > 0 ? `, here and in ${count(others.length, 'more place')} in this file` : '';
    const suggestion = getOrCreate(suggestions, first.text, () => dictionary.suggest(first.text));
    return {
      place: spanOf(first, first.text),
      problem: `Unknown word "${first.text}"${again}.`,
      advice: joinSentences(suggest(suggestion), `If it is right, add it to ${wordListPath(config)}.`),
      subject: wordKeyOf(first.text),
      data: { suggestion },
    };
  });
  return { findings, existing: groupByFile(unknown.filter((word) => !isNew(word))).length };
}

/** The uses of each word in each file. */
function groupByFile(words: readonly Word[]): Word[][] {
  return [...groupBy(words, ({ path, text }) => `${path}\0${wordKeyOf(text)}`).values()];
}

/** The base's words, without those on its word list: a change that takes one off the list answers for it. */
async function findOldWords(base: ProjectView): Promise<Set<string>> {
  const accepted = await readWordList(base.snapshot, base.config);
  const keys = (await wordsOf(base)).map(({ text }) => wordKeyOf(text));
  return new Set(keys.filter((key) => !accepted?.has(key)));
}
