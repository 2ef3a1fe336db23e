import type { Document } from '@asciidoctor/core';

/** `lang` as a well-formed language tag: Asciidoctor's `pt_BR` is `pt-BR`, and nonsense is `en`. */
export function languageOf(document: Document): string {
  const lang = String(document.getAttribute('lang', '')).replaceAll('_', '-');
  return /^[a-z]{2,3}(?:-[a-z]{4})?(?:-(?:[a-z]{2}|\d{3}))?(?![a-z\d])/i.exec(lang)?.[0] ?? 'en';
}
