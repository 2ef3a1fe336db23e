// HTML Help is older than Unicode in Windows. Its viewer reads the contents, the index and the search words in the
// code page of the project's language.
import { encodeAs } from '../../text/encodings.js';

export interface HelpLanguage {
  /** The `Language` option of the project, such as `0x409 English`. */
  readonly option: string;
  /** The name of the code page, as a page declares it. */
  readonly charset: string;
}

/** For each code page, its languages with their Windows locale ids. */
const LOCALES: Readonly<Record<string, string>> = {
  'windows-1250': 'cs:405 hr:41a hu:40e pl:415 ro:418 sk:41b sl:424 sq:41c bs:141a sr-latn:81a',
  'windows-1251': 'be:423 bg:402 kk:43f mk:42f mn:450 ru:419 sr:c1a uk:422',
  'windows-1252':
    'af:436 ca:403 da:406 de:407 de-at:c07 de-ch:807 en:409 en-au:c09 en-ca:1009 en-gb:809 es:c0a es-mx:80a eu:42d ' +
    'fi:40b fo:438 fr:40c fr-ca:c0c ga:83c gl:456 id:421 is:40f it:410 ms:43e nb:414 nl:413 nn:814 no:414 pt:816 ' +
    'pt-br:416 sv:41d sw:441',
  'windows-1253': 'el:408',
  'windows-1254': 'az:42c tr:41f',
  'windows-1255': 'he:40d',
  'windows-1256': 'ar:401 fa:429 ur:420',
  'windows-1257': 'et:425 lt:427 lv:426',
  'windows-1258': 'vi:42a',
  'windows-874': 'th:41e',
  shift_jis: 'ja:411',
  gbk: 'zh:804',
  big5: 'zh-tw:404 zh-hk:c04 zh-hant:404',
  'euc-kr': 'ko:412',
};

const LANGUAGES = new Map(
  Object.entries(LOCALES).flatMap(([charset, list]) =>
    list.split(' ').map((entry) => {
      const [tag = '', id] = entry.split(':');
      return [tag, { charset, id }] as const;
    }),
  ),
);

/** A language that Windows has no code page for gets that of English. */
export function helpLanguage(language: string): HelpLanguage {
  const parts = language.toLowerCase().split('-');
  const tags = parts.map((_, index) => parts.slice(0, parts.length - index).join('-'));
  const tag = tags.find((candidate) => LANGUAGES.has(candidate)) ?? 'en';
  const { charset = 'windows-1252', id } = LANGUAGES.get(tag) ?? {};
  const name = new Intl.DisplayNames('en', { type: 'language' }).of(tag.replace(/-.*/, ''));
  return { option: `0x${id} ${name}`, charset };
}

/** The characters of a text that a code page lacks. */
export function lackingIn(text: string, charset: string): string[] {
  const others = [...new Set(text.replace(/[\0-\x7f]+/g, ''))];
  // A byte with no character decodes as U+FFFD, which would pass for a round trip.
  return others.filter((character) => character === '\ufffd' || !encodeAs(character, charset));
}

/** `substitute` gives the ASCII text that stands for a character which the code page lacks. */
export function encodeText(text: string, charset: string, substitute: (character: string) => string): Buffer {
  const lacking = new Set(lackingIn(text, charset));
  const replaced = text.replace(/[^\0-\x7f]/gu, (character) =>
    lacking.has(character) ? substitute(character) : character,
  );
  return encodeAs(replaced, charset) ?? Buffer.from(replaced.replace(/[^\0-\x7f]/gu, substitute));
}

export function encodeHtml(html: string, charset: string): Buffer {
  return encodeText(html, charset, (character) => `&#${character.codePointAt(0)};`);
}
