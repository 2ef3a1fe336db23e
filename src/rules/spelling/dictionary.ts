import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import nspell from 'nspell';
import type { Config } from '../../config/schema.js';
import { getOrCreate } from '../../core/collections.js';
import { ConfigError } from '../../core/errors.js';
import { readIfPresent, type Snapshot } from '../../git/snapshot.js';
import { decode } from '../../text/decode.js';
import { encodingNamed } from '../../text/encodings.js';

export interface Dictionary {
  knows(word: string): boolean;
  suggest(word: string): string | undefined;
}

const LONGEST_SUGGESTED = 30;

export function wordListPath({ spelling }: Config): string {
  return spelling.words ?? '.github/galley-words.txt';
}

/** What a word is known by: neither letter case nor a possessive makes it another. */
export function wordKeyOf(word: string): string {
  return plain(word).toLowerCase().replace(/'s$/, '');
}

export async function readWordList(snapshot: Snapshot, config: Config): Promise<Set<string> | undefined> {
  const bytes = await readIfPresent(snapshot, wordListPath(config));
  return bytes && new Set(decode(bytes).text.replace(/#.*/g, '').split(/\s+/).map(wordKeyOf));
}

/** The configured Hunspell dictionaries and word list. All but English come from the snapshot. */
export async function openDictionary(snapshot: Snapshot, config: Config): Promise<Dictionary> {
  const missing = (path: string): never => {
    const problem = `"spelling" needs ${path}, which is not in the repository. Add it, or correct the path.`;
    throw new ConfigError(config.origin.path, config.origin.lines.spelling ?? 1, problem);
  };
  const need = async (path: string): Promise<Buffer> =>
    (await readIfPresent(snapshot, path)) ?? missing(path);
  const load = async (name: string): Promise<nspell> => {
    if (name !== 'en') return hunspell(await need(name), await need(name.replace(/dic$/, 'aff')));
    const english = dirname(createRequire(import.meta.url).resolve('dictionary-en'));
    return hunspell(readFileSync(join(english, 'index.dic')), readFileSync(join(english, 'index.aff')));
  };

  const { dictionary, words } = config.spelling;
  const accepted = await readWordList(snapshot, config);
  if (!accepted && words !== undefined) missing(words);
  const spellers = await Promise.all(dictionary.map(load));
  const isCorrect = (word: string): boolean => spellers.some((speller) => speller.correct(word));
  const verdicts = new Map<string, boolean>();

  return {
    knows: (word) =>
      getOrCreate(
        verdicts,
        word,
        () =>
          accepted?.has(wordKeyOf(word)) ||
          isCorrect(plain(word)) ||
          isCorrect(plain(word).replace(/'s$/i, '')),
      ),
    suggest(word) {
      // Where no word is one edit away, nspell tries every pair of edits, which can take a second.
      const near = word.length > LONGEST_SUGGESTED ? [] : oneEditFrom(plain(word));
      const speller = spellers.find((candidate) => near.some((edit) => candidate.correct(edit)));
      const guesses = speller?.suggest(plain(word)) ?? [];
      return guesses.find((guess) => hasLettersOf(guess, word)) ?? guesses[0];
    },
  };
}

/** The affix file names the encoding of both. */
function hunspell(dic: Buffer, aff: Buffer): nspell {
  const name = /^\W*SET\s+(?:microsoft-)?(\S+)/im.exec(aff.toString('latin1'))?.[1];
  const encoding = name && encodingNamed(name);
  const textOf = (bytes: Buffer): string => decode(bytes, encoding).text.replaceAll('\r\n', '\n');
  return nspell(`${textOf(aff)}\n`, textOf(dic));
}

/** A word as dictionaries write it. */
function plain(word: string): string {
  return word.normalize().replaceAll('’', "'");
}

/** Most typos swap, drop or double a letter, and so bring in none that the right word lacks. */
function hasLettersOf(guess: string, word: string): boolean {
  return [...word.toLowerCase()].every((letter) => guess.toLowerCase().includes(letter));
}

function oneEditFrom(word: string): string[] {
  const letters = [...new Set(`abcdefghijklmnopqrstuvwxyzàáäçèéíñóöúü'${word.toLowerCase()}`)];
  return Array.from({ length: word.length + 1 }).flatMap((_, index) => {
    const [start, end] = [word.slice(0, index), word.slice(index)];
    return [
      start + end.slice(1),
      start + end.charAt(1) + end.charAt(0) + end.slice(2),
      ...letters.flatMap((letter) => [start + letter + end, start + letter + end.slice(1)]),
    ];
  });
}
