/** Symbols that stand alone in Western text, but whose bytes are letters in other code pages. */
const SIGN = '[¢-©¬-¯±³¶¸¹¼-¾ƒˆ˜‰‡]';
const LETTER = '[A-Za-zÀ-ÖØ-öø-ÿ]';
/** A run of these may be a Western alphabet. Misread text in another script soon has a rarer character. */
const COMMON_ACCENTS = /^[à-ïñ-öø-üßœ]+$/i;

const NOT_WESTERN = new RegExp(
  [
    // Other scripts are high bytes all through.
    '[^\\0-\\x7f\\xa0«»“”‘’–—…]{4,}',
    // One character of two bytes, as in GBK or Shift_JIS.
    `${SIGN}[^\\0-\\x7f\\xa0«»“”‘’–—…°µ]`,
    // An accent from Central Europe, DOS or the Mac, inside a word.
    `(?<=${LETTER})${SIGN}(?=[a-z])|(?<=[a-z])[‚„ŠŽŸ]`,
    // Bytes that Windows-1252 leaves undefined.
    '[\\x80-\\x9f]',
  ].join('|'),
  'g',
);

/**
 * Where single bytes that were read as Windows-1252 first stop looking like Western text, or -1. Any bytes can be
 * read so, and only the result tells that the file is in another code page.
 */
export function foreignIndex(text: string): number {
  for (const { 0: run, index } of text.matchAll(NOT_WESTERN)) {
    const isOrnament = run.length > 1 && new Set(run).size < Math.min(run.length, 3);
    if (!isOrnament && !COMMON_ACCENTS.test(run)) return index;
  }
  return -1;
}

export const ANOTHER_CODE_PAGE = 'reads like another code page, such as Windows-1251, GBK or Shift_JIS';
