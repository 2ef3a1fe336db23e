import type { Place } from '../../core/finding.js';
import { bareLines } from '../../text/lines.js';

/** Lines of a file, in which all that is not for reading has been blanked out, so that words keep their places. */
export interface Passage {
  readonly path: string;
  readonly line: number;
  readonly text: string;
}

export interface Word extends Place {
  readonly text: string;
  /** The hyphenated word that it is a part of, or itself. A dictionary may know only the whole. */
  readonly whole: string;
}

/** Letters with all that may join them into a word, a file name or an identifier. */
const RUN = /[./\\@]?[\p{L}\p{M}\p{N}_]+(?:(?:['’./\\@=-]|::?)[\p{L}\p{M}\p{N}_]+)*/gu;
const CODE_LIKE = /[\p{N}_\\@=:]|.\.|^\/|\/.*\/.*\/|\p{Ll}\p{Lu}/u;
/** Hunspell needs spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;
const LETTER_OR_ACRONYM = /^(?:.|\p{Lu}{2,5}(?:['’]?s)?)$/u;

/** The words of a passage, less what looks like code: `file.txt`, `snake_case`, `camelCase`, `x86`. */
export function wordsIn({ path, line, text }: Passage): Word[] {
  return bareLines(text).flatMap((row, offset) => {
    const words: Word[] = [];
    let [index, column] = [0, 1];
    for (const run of row.matchAll(RUN)) {
      // A dot after a space starts an extension; at the start of a line or after another, it ends a pause.
      const isExtension = run[0].startsWith('.') && row[run.index - 1] === ' ';
      if (isExtension || CODE_LIKE.test(run[0]) || UNSPACED.test(run[0])) continue;
      for (const part of run[0].matchAll(/[^./-]+/g)) {
        column += Array.from(row.slice(index, run.index + part.index)).length;
        index = run.index + part.index;
        if (LETTER_OR_ACRONYM.test(part[0])) continue;
        words.push({ text: part[0], whole: run[0], path, line: line + offset, column });
      }
    }
    return words;
  });
}
