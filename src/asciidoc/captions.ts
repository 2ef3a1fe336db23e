import { readFileSync } from 'node:fs';
import type { Document } from '@asciidoctor/core';
import { once } from '../core/collections.js';
import { packagePath } from '../core/package.js';
import { onHeaderEnd } from './internals/document.js';
import type { Manual } from './job.js';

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
function captionsFor(lang: string): Captions {
  const subtags = lang.trim().toLowerCase().split(/[-_]/);
  if (subtags[0] === 'en') return {};
  for (; subtags.length > 0; subtags.pop()) {
    const tag = subtags.join('-');
    const captions = translations().get(ALIASES.get(tag) ?? tag);
    if (captions) return captions;
  }
  return {};
}

/**
 * Has a document take its language's labels at the end of its header: `lang` is known by then, and no caption
 * has been made yet. A label that the manual or its configuration sets, or unsets, is left alone.
 */
export function translateCaptions(manual: Manual, document: Document): void {
  onHeaderEnd(document, (inHeader) => {
    const configured = Object.keys(manual.attributes).map((name) => name.replace(/[!@]/g, ''));
    for (const [name, label] of Object.entries(captionsFor(document.getAttribute('lang', 'en')))) {
      if (!inHeader.has(name) && !configured.includes(name)) document.attributes[name] = label;
    }
  });
}
