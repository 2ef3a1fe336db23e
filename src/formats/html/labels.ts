import { readFileSync } from 'node:fs';
import type { Document } from '@asciidoctor/core';
import { once } from '../../core/collections.js';
import { packagePath } from '../../core/package.js';
import { languageOf } from './language.js';
import { titleText } from './titles.js';

export type LabelName =
  | 'search'
  | 'no-results'
  | 'results'
  | 'search-failed'
  | 'contents'
  | 'on-this-page'
  | 'edit'
  | 'previous'
  | 'next'
  | 'copy'
  | 'copied'
  | 'dark-theme'
  | 'link-to-section'
  | 'skip'
  | 'version'
  | 'all-versions'
  | 'manuals';

/** The site's own words, as plain text. */
export type Labels = Readonly<Record<LabelName, string>>;

const translations = once((): { readonly en: Labels } & Readonly<Record<string, Labels>> =>
  JSON.parse(readFileSync(packagePath('config/site/labels.json'), 'utf8')),
);

export function labelsIn(language: string): Labels {
  const isTraditional = /^zh-(?:hant|tw|hk|mo)/i.test(language);
  const primary = language
    .toLowerCase()
    .replace(/-.*/, '')
    .replace(/^n[no]$/, 'nb');
  return translations()[isTraditional ? 'zh-TW' : primary] ?? translations().en;
}

/** The labels of the manual's language. An attribute such as `site-search-label` replaces one. */
export function labelsOf(document: Document): Labels {
  const entries = Object.entries(labelsIn(languageOf(document))).map(([name, text]) => [
    name,
    titleText(String(document.getAttribute(`site-${name}-label`, ''))) || text,
  ]);
  return Object.fromEntries(entries);
}
