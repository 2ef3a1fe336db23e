import { decodeHTML } from 'entities/decode';

// Asciidoctor's own HTML and XML are regular enough to be read with patterns.

/** Converted inline text as a reader sees it. */
export function plainText(markup: string): string {
  return decodeHTML(markup.replace(/<[^>]*>/g, ''));
}

/** Every id in converted output, with repeats. Passthroughs add some that Asciidoctor does not know. */
export function idsIn(markup: string): string[] {
  const ids = markup.matchAll(
    /<(?:[a-z][^<>]*?\s(?:xml:)?id|a\s(?:[^<>]*?\s)?name)=(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi,
  );
  return Array.from(ids, ([, double, single, bare]) => double ?? single ?? bare ?? '');
}
