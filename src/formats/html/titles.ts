import { plainText } from '../../asciidoc/inspect/markup.js';

/** The text of a converted title, without the marks of its footnotes. */
export function titleText(html: string): string {
  return plainText(html.replace(/<sup (?:class="footnote|data-note).*?<\/sup>/g, ''))
    .replace(/\s+/g, ' ')
    .trim();
}
