/** What a grammar can call a piece of code, and a theme can give a style. */
export const TOKEN_KINDS = [
  'comment',
  'keyword',
  'string',
  'escape',
  'number',
  'constant',
  'builtin',
  'class-name',
  'function',
  'variable',
  'property',
  'tag',
  'operator',
  'punctuation',
  'heading',
  'inserted',
  'deleted',
] as const;
export type TokenKind = (typeof TOKEN_KINDS)[number];

/** The themes in `config/themes`. */
export const THEME_NAMES = ['default', 'light', 'dark', 'gametranscript'] as const;
export type ThemeName = (typeof THEME_NAMES)[number];

export function isThemeName(name: string): name is ThemeName {
  return (THEME_NAMES as readonly string[]).includes(name);
}
