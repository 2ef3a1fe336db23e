// A formula is TeX from the manual, and so could read a file or end the document. It is copied only if it is made
// of commands that are known to do nothing but set mathematics. Any other is written anew from its MathML.
import type { Formula } from '../inline/model.js';
import { escapeText } from './escape.js';
import { mathmlToTex } from './mathml.js';
import { FUNCTION_NAMES, SYMBOL_COMMANDS } from './symbols.js';

const words = (list: string): string[] => list.trim().split(/\s+/);

/** Commands without an argument. */
export const PLAIN_COMMANDS: readonly string[] = [
  ...SYMBOL_COMMANDS,
  ...FUNCTION_NAMES,
  ...words(`le ge ne to gets land lor lnot iff implies impliedby perp varnothing backslash colon dots dotsb dotsc quad
    qquad lbrace rbrace vert lvert rvert lVert rVert bmod displaystyle textstyle scriptstyle`),
];

/** Commands whose arguments must be in braces here. */
export const ARGUMENT_COMMANDS: readonly string[] =
  words(`frac dfrac tfrac binom overset underset stackrel sqrt hat
  widehat tilde widetilde bar overline underline vec dot ddot acute grave breve check overbrace underbrace
  overrightarrow overleftarrow mathrm mathbf mathit mathsf mathtt mathcal mathbb mathfrak boldsymbol operatorname pmod
  boxed phantom xrightarrow xleftarrow`);

const SIZED_DELIMITERS = words('left right big Big bigg Bigg bigl bigr Bigl Bigr');
const INNER_ENVIRONMENTS = words(
  'matrix pmatrix bmatrix Bmatrix vmatrix Vmatrix smallmatrix cases aligned gathered',
);
const DISPLAY_ENVIRONMENT = /^\\begin\{(equation|align|gather|multline)\*?\}(.*)\\end\{\1\*?\}$/s;

const TEXT = /\\(?:text|textrm|textit|textbf|mbox) ?\{[a-z\d .,:;!?()'=+/-]*\}/gi;
const ENVIRONMENT = new RegExp(`\\\\(?:begin|end)\\{(?:${INNER_ENVIRONMENTS.join('|')})\\}(?!\\s*\\[)`, 'g');
const DELIMITER = new RegExp(
  `\\\\(?:${SIZED_DELIMITERS.join('|')})\\s*(?:[()[\\]|./]|\\\\(?:[{}|]|[lr](?:angle|floor|ceil|vert|Vert|brace)\\b))`,
  'g',
);
const PLAIN = new Set(PLAIN_COMMANDS);
const WITH_ARGUMENT = new Set(ARGUMENT_COMMANDS);
/** LaTeX, unlike MathJax, takes only a single symbol after ^ or _ without braces. */
const SINGLE_SYMBOL =
  /^(?:[a-z]*(?:alpha|eta|amma|elta|silon|ambda|igma|mega)|[mn]u|[pPxX][hs]?i|rho|tau|infty|circ|prime|dagger|ast|star|top)$/;

export function inlineFormula(formula: Formula): string {
  const { source, figure } = formula;
  if (!figure?.mathml) return `\\texttt{${escapeText(source)}}`;
  const body = isCopyable(formula, source) ? source.replace(/\s+/g, ' ') : mathmlToTex(figure.mathml).body;
  return `$${body.trim() || '{}'}$`;
}

export function displayFormula(formula: Formula): string {
  const { figure } = formula;
  if (!figure?.mathml) return inlineFormula(formula);
  const source = formula.source.replace(/^\\\[(.*)\\\]$/s, '$1').trim();
  const [, name, inner = source] = DISPLAY_ENVIRONMENT.exec(source) ?? [];
  const hasRows = name !== undefined && name !== 'equation';
  // An equation with a number gets the one that it has in the other formats, from the MathML.
  const isCopied = !figure.spansLine && isCopyable(formula, inner, hasRows ? name : undefined);
  const { body, environment } = isCopied
    ? { body: inner, environment: hasRows ? name : undefined }
    : mathmlToTex(figure.mathml, true);
  const lines = body.replace(/\s*\n\s*/g, '\n').trim() || '{}';
  return environment ? `\\begin{${environment}*}\n${lines}\n\\end{${environment}*}` : `\\[\n${lines}\n\\]`;
}

/** MathJax has already parsed the source, so its braces, environments and arguments match. */
function isCopyable({ notation }: Formula, source: string, environment?: string): boolean {
  if (
    notation !== 'latexmath' ||
    source.length > 5000 ||
    /[^ -~\n\t]|\^\^|[_^]\s*\\(?:left|begin|[bB]ig)/.test(source)
  )
    return false;
  // In these, `\\begin` is a line break and a word, but would be taken below for a command.
  if (/\\\\(?:[a-z]|\s*[[*])/i.test(source) || !hasPlainRows(source, environment)) return false;
  const rest = source.replace(TEXT, '{}').replace(ENVIRONMENT, '{}').replace(DELIMITER, '{}');
  for (const [token, script, name, brace] of rest.matchAll(/([_^]\s*)?\\([a-z]+)(\s*[{[])?|\\.?|[$#%"]/gis)) {
    if (name === undefined) {
      if (!/^\\[\\{}|,;:! %#$&_]$/.test(token)) return false;
    } else if (script && !SINGLE_SYMBOL.test(name)) {
      return false;
    } else if (!PLAIN.has(name) && !(WITH_ARGUMENT.has(name) && brace) && name !== 'limits') {
      return false;
    }
  }
  return !/(?<!\\(?:sum|prod|int|lim|max|min)\s*)\\limits/.test(rest);
}

/** Whether no row has more cells than LaTeX allows, and line breaks stand only directly in an environment. */
function hasPlainRows(source: string, outer: string | undefined): boolean {
  const mostTabs = (name: string | undefined): number =>
    ({ cases: 1, gather: 0, gathered: 0, multline: 0 })[name ?? ''] ?? 9;
  const open = [{ name: outer, tabs: 0 }];
  for (const [token, name] of source.matchAll(
    /\\begin\{(\w+)\}|\\end\{\w+\}|\\(?:left|right)\b|\\.|[{}&]/gs,
  )) {
    const current = open.at(-1);
    if (!current) return false;
    if (name || token === '{' || token === '\\left') open.push({ name, tabs: 0 });
    else if (token === '}' || token === '\\right' || token.startsWith('\\end')) open.pop();
    else if (token === '&' || token === '\\\\') {
      current.tabs = token === '&' ? current.tabs + 1 : 0;
      if (current.name === undefined || current.tabs > mostTabs(current.name)) return false;
    }
  }
  return open.length === 1;
}
