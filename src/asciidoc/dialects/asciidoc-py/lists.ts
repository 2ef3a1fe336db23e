const ITEM = /^\s*(?:-|\*{1,5}|\.{1,5}|\d+\.|[a-zA-Z]\.|[ivxIVX]+\)|<(?:\d+|\.)>) +\S|\S(?:::|;;)(?:\s|$)/;

/** Whether a line starts a list item in a form that Asciidoctor knows too. */
export function isListItem(text: string): boolean {
  return ITEM.test(text);
}

/**
 * An item in one of the forms that only AsciiDoc.py knows, with the style that its list needs. `> text` is a
 * callout only where there are callouts above it, since Asciidoctor reads it as a quotation.
 */
export function translateOldListItem(
  text: string,
  hasCallouts: boolean,
): { text: string; style?: string } | undefined {
  if (isListItem(text)) return undefined;
  const [, number, explanation] = /^<?(\d*)> +(.+)$/.exec(text) ?? [];
  if (explanation && (number || hasCallouts)) return { text: `<${number || '.'}> ${explanation}` };
  if (/^\+ +\S/.test(text)) return { text: `-${text.slice(1)}`, style: 'bibliography' };
  if (/\S\?\?$/.test(text)) return { text: `${text.slice(0, -2)}::`, style: 'qanda' };
  if (/\S:-$/.test(text)) return { text: `${text.slice(0, -2)}::`, style: 'glossary' };
  return undefined;
}
