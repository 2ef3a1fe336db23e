import { readFileSync } from 'node:fs';
import { once } from '../text/collections.js';
import { packagePath } from '../text/package.js';

type Captions = Readonly<Record<string, string>>;

const translations = once((): ReadonlyMap<string, Captions> => {
  const { languages } = JSON.parse(readFileSync(packagePath('config/captions.json'), 'utf8')) as {
    languages: Record<string, Captions>;
  };
  return new Map(Object.entries(languages));
});

const ALIASES: ReadonlyMap<string, string> = new Map([
  ['no', 'nb'],
  ['zh', 'zh-cn'],
  ['zh-hant', 'zh-tw'],
  ['zh-hk', 'zh-tw'],
]);

/**
 * Asciidoctor's labels (`note-caption`, `toc-title` and the rest) in a language such as `de`, `de-AT` or
 * `pt_BR`. There are none for English, or for a language that has no translation.
 */
export function captionsFor(lang: string): Captions {
  const subtags = lang.trim().toLowerCase().split(/[-_]/);
  if (subtags[0] === 'en') return {};
  for (; subtags.length > 0; subtags.pop()) {
    const tag = subtags.join('-');
    const captions = translations().get(ALIASES.get(tag) ?? tag);
    if (captions) return captions;
  }
  return {};
}
