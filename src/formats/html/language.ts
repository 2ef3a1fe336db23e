import type { Document } from '@asciidoctor/core';

/** `lang` as a well-formed language tag: Asciidoctor's `pt_BR` is `pt-BR`, and nonsense is `en`. */
export function languageOf(document: Document): string {
  return languageTag(String(document.getAttribute('lang', '')));
}

export function languageTag(written: string): string {
  const lang = written.replaceAll('_', '-');
  return /^[a-z]{2,3}(?:-[a-z]{4})?(?:-(?:[a-z]{2}|\d{3}))?(?![a-z\d])/i.exec(lang)?.[0] ?? 'en';
}

const RIGHT_TO_LEFT_LANGUAGES = /^(?:ar|arc|ckb|dv|fa|he|iw|ks|nqo|ps|sd|syr|ug|ur|yi)(?:-|$)/i;
const RIGHT_TO_LEFT_SCRIPTS = /^(?:adlm|arab|hebr|nkoo|rohg|syrc|thaa)$/i;

export function directionOf(document: Document): 'ltr' | 'rtl' {
  return directionOfLanguage(languageOf(document));
}

/** A script in the language tag, as in `az-Arab` or `ug-Latn`, outranks the language. */
export function directionOfLanguage(language: string): 'ltr' | 'rtl' {
  const script = /-([a-z]{4})(?:-|$)/i.exec(language)?.[1];
  return (script ? RIGHT_TO_LEFT_SCRIPTS.test(script) : RIGHT_TO_LEFT_LANGUAGES.test(language))
    ? 'rtl'
    : 'ltr';
}
