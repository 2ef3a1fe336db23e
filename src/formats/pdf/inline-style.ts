import type { Style, Theme } from '../../highlight/themes.js';
import type { InlineStyle as MarkupStyle } from '../inline/model.js';
import type { PdfContext } from './context.js';
import type { PdfTheme } from './theme/theme.js';
import { type Code, call, colour, named } from './typst.js';

/** A mark on inline text. Roles that no theme or table here knows are ignored, as a stylesheet would. */
export type InlineStyle = MarkupStyle | 'link';

const EFFECTS = {
  '.underline': 'underline',
  '.overline': 'overline',
  '.line-through': 'strike',
  '.big': 'big',
  '.lead': 'big',
  '.small': 'small',
  super: 'super',
  sub: 'sub',
  key: 'key',
  button: 'button',
} as const;
type Effect = keyof typeof EFFECTS;

/** The colour roles of Asciidoctor's stylesheet, as text and as `NAME-background`. */
const COLOURS = new Map<string, readonly [string, string]>([
  ['aqua', ['#00bfbf', '#00fafa']],
  ['black', ['#000000', '#000000']],
  ['blue', ['#0000bf', '#0000fa']],
  ['fuchsia', ['#bf00bf', '#fa00fa']],
  ['gray', ['#606060', '#7d7d7d']],
  ['green', ['#006000', '#007d00']],
  ['lime', ['#00bf00', '#00fa00']],
  ['maroon', ['#600000', '#7d0000']],
  ['navy', ['#000060', '#00007d']],
  ['olive', ['#606000', '#7d7d00']],
  ['purple', ['#600060', '#7d007d']],
  ['red', ['#bf0000', '#fa0000']],
  ['silver', ['#909090', '#bcbcbc']],
  ['teal', ['#006060', '#007d7d']],
  ['white', ['#bfbfbf', '#fafafa']],
  ['yellow', ['#bfbf00', '#fafa00']],
]);

const MARK: Style = { background: '#fff0a3' };

/** Text with its traits, the outermost first, laid over the style of its token. */
export function applyInlineStyles(
  text: Code,
  traits: readonly InlineStyle[],
  { theme, pdfTheme }: PdfContext,
  token: Style = {},
): Code {
  const style = { ...token };
  for (const trait of traits) Object.assign(style, styleOf(trait, style, theme));
  const isCode = traits.includes('code');
  const isLink = traits.includes('link');
  const ink = isLink ? named('link-ink') : isCode && !theme ? named('code-ink') : undefined;
  const options = { fill: colour(style.color) ?? ink, weight: style.bold ? 'bold' : undefined };
  let code = style.italic ? call('emphasis', [text]) : text;
  // A role of the PDF's theme is the innermost style, so that it overrides the others.
  const roles = pdfTheme ? traits.filter((trait) => hasThemeRole(pdfTheme, trait)) : [];
  for (const role of roles.toReversed()) code = call('role', [role.slice(1), code]);
  if (isLink && pdfTheme && !theme) code = call('link-text', [code]);
  if (isCode) code = theme ? call('mono', [code], options) : call('codespan', [code], options);
  else if (options.fill || options.weight) code = call('text', [code], options);
  if (style.background) code = call('shade', [colour(style.background), code]);
  for (const trait of traits.toReversed()) {
    if (Object.hasOwn(EFFECTS, trait)) code = call(EFFECTS[trait as Effect], [code]);
  }
  return code;
}

export { stylesOfRoles as traitsOfRoles } from '../inline/model.js';

function styleOf(trait: InlineStyle, under: Style, theme: Theme | undefined): Style | undefined {
  if (trait === 'strong') return { bold: true };
  if (trait === 'emphasis') return theme ? { italic: true, ...theme.emphasis } : { italic: !under.italic };
  if (trait === 'mark') return theme?.mark ?? MARK;
  if (trait === 'link') return theme && { color: theme.link };
  if (!trait.startsWith('.')) return undefined;
  const role = trait.slice(1);
  if (theme && Object.hasOwn(theme.roles, role)) return theme.roles[role];
  const [color, background] = COLOURS.get(role.replace(/-background$/, '')) ?? [];
  if (!color) return undefined;
  return role.endsWith('-background') ? { background } : { color };
}

function hasThemeRole({ style }: PdfTheme, trait: InlineStyle): boolean {
  return trait.startsWith('.') && Object.keys(style).some((key) => key.startsWith(`role-${trait.slice(1)}-`));
}
