// Chinese and Japanese have no spaces between words, but browsers show a line break in a paragraph as a space.

const PUNCTUATION = String.raw`[\u3001-\u303f\u30fb\uff01-\uff0f\uff1a-\uff20\uff5b-\uff65]`;
const WIDE = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Bopomofo}\u30fc\uff10-\uff9f]`;
/** Quotation marks, dashes and the ellipsis, which Chinese shares with Western text. */
const SHARED = '(?:[‘’“”—…]|&#(?:821[267]|822[01]|8230);(?:&#8203;)?)';
const TAGS = String.raw`(?:</?(?:a|b|code|em|i|kbd|mark|span|strong|sub|sup)\b[^<>]*>){0,8}`;
const VISIBLE = String.raw`[^\s<>]`;

const JOINS = [
  [WIDE, `(?:${WIDE}|${SHARED})`],
  [SHARED, WIDE],
  // Full-width punctuation has its own space built in.
  [PUNCTUATION, VISIBLE],
  [VISIBLE, PUNCTUATION],
].map(([before, after]) => String.raw`(?<=${before}${TAGS}\n)[ \t]*(?=${TAGS}${after})`);

const VERBATIM = String.raw`(<(pre|script|style|textarea|svg)\b.*?(?:</\2>|$))`;
const VERBATIM_OR_JOIN = new RegExp(String.raw`${VERBATIM}|\n(?:${JOINS.join('|')})`, 'gsu');
const HAS_WIDE = /[\u3001-\u9fff\uf900-\ufaff\uff01-\uff9f]|[\ud840-\ud8bf]/;

/** Removes each line break of running text that falls between Chinese or Japanese characters. */
export function joinUnspacedLines(html: string): string {
  return HAS_WIDE.test(html) ? html.replace(VERBATIM_OR_JOIN, '$1') : html;
}
