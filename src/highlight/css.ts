import type { Style, Theme } from './themes.js';

// Selectors are long where they must outweigh those of Asciidoctor's own style sheet.

type Declarations = Readonly<Record<string, string | false | undefined>>;

const CODE_FONT = '"Noto Sans Mono","Droid Sans Mono","DejaVu Sans Mono",monospace';

/** The numbers are generated content, so they are neither in the page's text nor in what a reader copies. */
export const LINE_CSS: string = `pre.line-numbers code{display:block;padding-left:var(--gutter)}
pre .line-number::before{counter-increment:line;content:counter(line);display:inline-block;box-sizing:border-box;width:var(--gutter);margin-left:calc(-1*var(--gutter));padding-right:2ch;text-align:right;white-space:pre;font-weight:normal;font-style:normal}
pre .line-highlight{display:inline-block;box-sizing:content-box;min-width:100%;margin-left:calc(-1*var(--gutter,0px));padding-left:var(--gutter,0);vertical-align:top}
pre .line-highlight:empty::before{content:" "}
`;

/** The rules for source blocks whose `pre` has the class `theme-NAME`. */
export function sourceCss(theme: Theme): string {
  const pre = `pre.theme-${theme.name}`;
  return [
    boxRule(`${pre},.listingblock .content ${pre}.highlight`, theme),
    rule(`${pre} .line-number`, { color: theme.lineNumber }),
    rule(`${pre} .line-highlight,${pre} .line-highlight-part`, { background: theme.highlightedLine }),
    rule(`${pre} mark .line-highlight-part`, { background: 'none' }),
    ...Object.entries(theme.tokens).map(([kind, style]) =>
      rule(`${pre} .token.${kind}`, declarationsOf(style)),
    ),
    ...inlineRules(pre, theme, true),
  ].join('');
}

/** The rules for a literal, listing or example block that has the role. */
export function blockCss(context: string, role: string, theme: Theme): string {
  const block = `.${context}block.${role}>.content`;
  if (context !== 'example')
    return [boxRule(`${block}>pre`, theme), ...inlineRules(`${block}>pre`, theme)].join('');
  const font = theme.monospace && { 'font-family': CODE_FONT, 'font-size': '.95em', 'line-height': '1.45' };
  return [
    boxRule(block, theme),
    rule(`${block} p`, { color: 'inherit', ...font }),
    // `:where` adds no weight, so a repository's own rules for the block still win.
    ...inlineRules(`${block} :where(p)`, theme),
  ].join('');
}

function boxRule(selector: string, { background, color, border }: Theme): string {
  return rule(selector, {
    background,
    color,
    border: border && `1px solid ${border}`,
    // A browser prints no background unless it is told to, and a dark theme's text needs one.
    'print-color-adjust': 'exact',
  });
}

function inlineRules(scope: string, theme: Theme, hasTokens: boolean = false): string[] {
  const overTokens = (selector: string, style: Style): string => {
    const element = `${scope} ${selector}`;
    return rule(hasTokens ? `${element},${element} .token[class]` : element, declarationsOf(style));
  };
  const { color, background } = theme.callout;
  return [
    rule(`${scope} a`, { color: theme.link }),
    rule(`${scope} mark`, { color: 'inherit' }),
    rule(`${scope} .conum[data-value]`, { color: color && `${color}!important`, background }),
    overTokens('mark', theme.mark),
    overTokens('em', theme.emphasis),
    ...Object.entries(theme.roles).map(([role, style]) =>
      overTokens(hasTokens ? `.${role}:not(.token)` : `.${role}`, style),
    ),
  ];
}

function declarationsOf({ color, background, bold, italic }: Style): Declarations {
  return {
    color,
    background,
    'font-weight': bold !== undefined && (bold ? 'bold' : 'normal'),
    'font-style': italic !== undefined && (italic ? 'italic' : 'normal'),
  };
}

function rule(selector: string, declarations: Declarations): string {
  const given = Object.entries(declarations).filter(([, value]) => value);
  return given.length > 0 ? `${selector}{${given.map((pair) => pair.join(':')).join(';')}}\n` : '';
}
