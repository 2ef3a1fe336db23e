import { eastAsianWidth } from 'get-east-asian-width';

const UNDERLINES = '=-~^+';

/** The sections that a2x knows by their English titles, with the doctypes in which it does. */
const SPECIAL_SECTIONS: readonly (readonly [title: RegExp, style: string, doctype?: string])[] = [
  [/^Abstract$/, 'abstract', 'article'],
  [/^Colophon$/, 'colophon', 'book'],
  [/^Dedication$/, 'dedication', 'book'],
  [/^Preface$/, 'preface', 'book'],
  [/^Index$/, 'index'],
  [/^(?:Bibliography|References)$/, 'bibliography'],
  [/^Glossary$/, 'glossary'],
];

/** The level of a two-line title. Its underline may be two characters off, counted in characters or in columns. */
export function underlinedLevel(title: string, underline: string): number | undefined {
  const level = UNDERLINES.indexOf(underline.charAt(0));
  if (underline.length < 2 || level < 0 || underline !== underline.charAt(0).repeat(underline.length))
    return undefined;
  const characters = [...title];
  const columns = characters.reduce((sum, sign) => sum + eastAsianWidth(sign.codePointAt(0) ?? 0), 0);
  const fits = [characters.length, columns].some((length) => Math.abs(length - underline.length) <= 2);
  return fits && /[\p{L}\p{N}_]/u.test(title) ? level : undefined;
}

/** The lines that tell Asciidoctor of a section's style, which may depend on the doctype. */
export function specialSectionLines(title: string): string[] {
  const [, style, doctype] = SPECIAL_SECTIONS.find(([pattern]) => pattern.test(title)) ?? [];
  if (!style) return [];
  return doctype ? [`ifdef::doctype-${doctype}[]`, `[${style}]`, 'endif::[]'] : [`[${style}]`];
}
