import { getOrCreate, groupBy } from '../core/collections.js';
import { createFinding, type Finding } from '../core/finding.js';
import { count } from '../core/words.js';
import type { Project } from '../project/project.js';
import { applyPolicy } from '../rules/support/levels.js';
import type { Scope } from './run-rules.js';
import {
  type Dictionary,
  openDictionary,
  readWordList,
  wordKeyOf,
  wordListPath,
} from './spelling/dictionary.js';
import { wordsOf } from './spelling/sources.js';
import type { Word } from './spelling/words.js';

export interface Misspellings {
  readonly findings: readonly Finding[];
  /** How many more are of words that the base had too. */
  readonly existing: number;
}

/**
 * One finding for each unknown word in each file. Against a base, a word is new only where the base has it
 * nowhere, so a name that is already in use can be used again. With a scope, `existing` is not worked out.
 */
export async function checkSpelling(project: Project, base?: Project, scope?: Scope): Promise<Misspellings> {
  const { snapshot, config } = project;
  const words = await wordsOf(project, scope?.paths.has(wordListPath(config)) ? undefined : scope);
  const old = base && words.length > 0 ? await oldWords(base) : new Set<string>();
  const isNew = ({ text }: Word): boolean => !old.has(wordKeyOf(text));
  const due = scope ? words.filter(isNew) : words;
  // A dictionary takes longer to load than the rest of the hook takes to run.
  if (scope && due.length === 0) return { findings: [], existing: 0 };

  const dictionary = await openDictionary(snapshot, config);
  const unknown = due.filter(({ text, whole }) => !dictionary.knows(text) && !dictionary.knows(whole));
  const byPlace = (all: readonly Word[]): Word[][] => [
    ...groupBy(all, ({ path, text }) => `${path}\0${wordKeyOf(text)}`).values(),
  ];
  const suggestions = new Map<string, string | undefined>();
  const suggest: Dictionary['suggest'] = (word) =>
    getOrCreate(suggestions, word, () => dictionary.suggest(word));
  const findings = byPlace(unknown.filter(isNew)).flatMap(([first, ...others]) => {
    if (!first) return [];
    const again = others.length > 0 ? `, here and in ${count(others.length, 'more place')} in this file` : '';
    const guess = suggest(first.text);
    const advice = `${guess ? `Did you mean "${guess}"? ` : ''}If it is right, add it to ${wordListPath(config)}.`;
    return createFinding('spelling', first, `Unknown word "${first.text}"${again}. ${advice}`, {
      subject: wordKeyOf(first.text),
    });
  });
  return {
    findings: applyPolicy(config, findings),
    existing: byPlace(unknown.filter((word) => !isNew(word))).length,
  };
}

/** The base's words, less those on its word list: a change that takes one off the list answers for it. */
async function oldWords(base: Project): Promise<Set<string>> {
  const accepted = await readWordList(base.snapshot, base.config);
  return new Set(
    (await wordsOf(base)).map(({ text }) => wordKeyOf(text)).filter((key) => !accepted?.has(key)),
  );
}
