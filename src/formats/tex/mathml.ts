// Writes MathJax's MathML as LaTeX that needs only amsmath and amssymb. No command comes from the input.
import { type Element, isTag } from 'domhandler';
import { textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { escapeText } from './escape.js';
import { FUNCTION_NAMES, MATH_SYMBOLS } from './symbols.js';

const table = (entries: string): ReadonlyMap<string, string> =>
  new Map(entries.split(' ').map((entry) => [entry.charAt(0), entry.slice(1)]));

const SIGNS = table(
  '{\\{ }\\} #\\# $\\$ %\\% &\\& _\\_ \\\\backslash ~\\sim ^\\wedge \u00a0~ \u2061 \u2062 \u2063 \u2064',
);
const ACCENTS_ABOVE = table(
  '^widehat ˆwidehat ~widetilde ˜widetilde ¯overline ―overline ‾overline →vec \u20d7vec ←overleftarrow ˙dot .dot ¨ddot ' +
    '´acute ˊacute `grave ˋgrave ˘breve ˇcheck ⏞overbrace',
);
const ACCENTS_BELOW = table('_underline ―underline \u0332underline ¯underline ⏟underbrace');
const FONTS: Readonly<Record<string, string>> = {
  normal: 'mathrm',
  bold: 'mathbf',
  'bold-italic': 'boldsymbol',
  'double-struck': 'mathbb',
  script: 'mathcal',
  fraktur: 'mathfrak',
  'sans-serif': 'mathsf',
  monospace: 'mathtt',
};
const OPENING = /^[([{|‖∥⟨〈⌈⌊]?$/;
const CLOSING = /^[)\]}|‖∥⟩〉⌉⌋]?$/;
const TAKES_LIMITS = /^(?:[∑∏∐∫∮⋂⋃⋁⋀⨁⨂]|lim|max|min|sup|inf)$/;

const childrenOf = (element: Element): Element[] => element.children.filter(isTag);

/** `environment` is given where the rows of a displayed formula have numbers, which need amsmath's `align`. */
export function mathmlToTex(mathml: string, isDisplay = false): { body: string; environment?: string } {
  const [root] = parseDocument(mathml, { xmlMode: true }).children.filter(isTag);
  if (!root) return { body: '' };
  let only: Element | undefined = root;
  while (only && only.name !== 'mtable' && childrenOf(only).length === 1) [only] = childrenOf(only);
  const rows = isDisplay && only?.name === 'mtable' ? childrenOf(only) : [];
  if (!rows.some(({ name }) => name === 'mlabeledtr')) return { body: convert(root) };
  const isAligned = rows.some((row) => cellsOf(row).length > 1);
  const lines = rows.map((row) => {
    const label =
      row.name === 'mlabeledtr' ? textContent(childrenOf(row).slice(0, 1)).replace(/\s+/g, '') : '';
    return convertRow(row) + (label && ` \\tag*{${escapeText(label)}}`);
  });
  return { body: lines.join(' \\\\\n'), environment: isAligned ? 'align' : 'gather' };
}

/** Joins pieces of TeX, with a space only where a command would otherwise run into a letter. */
function join(parts: readonly string[]): string {
  let result = '';
  for (const part of parts)
    result += /^[a-z]/i.test(part) && /\\[a-z]+$/i.test(result.slice(-30)) ? ` ${part}` : part;
  return result;
}

function convert(element: Element): string {
  const children = childrenOf(element);
  const [first = '', second = '', third = ''] = /^m(?:frac|root|su[bp]|subsup)$/.test(element.name)
    ? children.map(convert)
    : [];
  const base = (): string => (/^(?:[a-z\d)\]]|\\[a-z]+)$/i.test(first) ? first : `{${first}}`);
  switch (element.name) {
    case 'mi':
    case 'mn':
    case 'mo':
      return convertToken(element);
    case 'mtext':
    case 'ms':
      return `\\text{${escapeText(textContent(element))}}`;
    case 'mspace':
      return convertSpace(element);
    case 'mfrac':
      return `${Number.parseFloat(element.attribs.linethickness ?? '1') === 0 ? '\\genfrac{}{}{0pt}{}' : '\\frac'}{${first}}{${second}}`;
    case 'msqrt':
      return `\\sqrt{${convertAll(children)}}`;
    case 'mroot':
      return `\\sqrt[{${second}}]{${first}}`;
    case 'msub':
      return `${base()}_{${second}}`;
    case 'msup':
      return `${base()}^{${second}}`;
    case 'msubsup':
      return `${base()}_{${second}}^{${third}}`;
    case 'munder':
      return convertLimits(children[0], children[1], undefined);
    case 'mover':
      return convertLimits(children[0], undefined, children[1]);
    case 'munderover':
      return convertLimits(children[0], children[1], children[2]);
    case 'mmultiscripts':
      return convertMultiscripts(children);
    case 'mtable':
      return convertTable(element);
    case 'mphantom':
      return `\\phantom{${convertAll(children)}}`;
    case 'menclose':
      return convertEnclosure(element.attribs.notation ?? '', convertAll(children));
    case 'annotation':
    case 'annotation-xml':
      return '';
    default:
      return withFont(element, convertAll(children));
  }
}

/** A row that starts and ends with brackets around something tall has brackets that grow. */
function convertAll(children: readonly Element[]): string {
  const [first, last] = [children[0], children.at(-1)];
  const sign = (element: Element | undefined): string =>
    element?.name === 'mo' ? textContent(element) : 'none';
  const isFenced = children.length > 2 && OPENING.test(sign(first)) && CLOSING.test(sign(last));
  const parts = children.map(convert);
  // A brace before cases has no partner.
  if (children.length === 2 && sign(first) === '{' && last?.name === 'mtable')
    return `\\left${join(parts)}\\right.`;
  const inner = join(parts.slice(1, -1));
  const isFixed = [first, last].some((fence) => fence?.attribs.stretchy === 'false');
  if (!isFenced || isFixed || !/\\(?:frac|genfrac|begin|sum|int|prod)/.test(inner)) return join(parts);
  return join([`\\left${parts[0] || '.'}`, inner, `\\right${parts.at(-1) || '.'}`]);
}

function convertToken(element: Element): string {
  const text = textContent(element).trim();
  if (FUNCTION_NAMES.includes(text)) return `\\${text}`;
  if (element.name !== 'mn' && /^[a-z]{2,}$/i.test(text) && !element.attribs.mathvariant)
    return `\\operatorname{${text}}`;
  const signs = [...text].map((sign) => {
    if (/[a-z\d()[\]|/.,:;!?=<>+*@-]/i.test(sign)) return sign;
    // A prime or a raised digit is itself a script, and may not follow another.
    const known = SIGNS.get(sign) ?? MATH_SYMBOLS.get(sign)?.replace(/^[_^'].*/, '{$&}');
    return known ?? `\\text{${escapeText(sign)}}`;
  });
  return /^[a-z\d]+$/i.test(text) || element.attribs.mathvariant === 'bold-italic'
    ? withFont(element, join(signs))
    : join(signs);
}

function withFont({ attribs }: Element, tex: string): string {
  const variant = attribs.mathvariant ?? '';
  return Object.hasOwn(FONTS, variant) ? `\\${FONTS[variant]}{${tex}}` : tex;
}

function convertSpace({ attribs }: Element): string {
  const ems = Number.parseFloat(attribs.width ?? '0') / (attribs.width?.endsWith('em') ? 1 : 2);
  if (ems >= 0.9) return ems >= 1.9 ? '\\qquad' : '\\quad';
  if (ems < 0) return '\\!';
  return ems > 0.2 ? '\\;' : ems > 0 ? '\\,' : '';
}

function convertLimits(
  base: Element | undefined,
  below: Element | undefined,
  above: Element | undefined,
): string {
  let tex = base ? convert(base) : '';
  const wordsIn = (element: Element): string => textContent(element).trim();
  if (base && TAKES_LIMITS.test(wordsIn(base)) && /^\\[a-z]+$/.test(tex))
    return tex + (below ? `_{${convert(below)}}` : '') + (above ? `^{${convert(above)}}` : '');
  for (const [script, accents, command] of [
    [below, ACCENTS_BELOW, 'underset'],
    [above, ACCENTS_ABOVE, 'overset'],
  ] as const) {
    const accent = script && accents.get(wordsIn(script));
    if (script) tex = accent ? `\\${accent}{${tex}}` : `\\${command}{${convert(script)}}{${tex}}`;
  }
  return tex;
}

function convertMultiscripts([base, ...scripts]: readonly Element[]): string {
  const divider = scripts.findIndex(({ name }) => name === 'mprescripts');
  const pairs = (some: readonly Element[]): string =>
    some.map((script, index) => `${index % 2 ? '^' : '{}_'}{${convert(script)}}`).join('');
  const before = divider < 0 ? '' : pairs(scripts.slice(divider + 1));
  return `${before}{${base ? convert(base) : ''}}${pairs(divider < 0 ? scripts : scripts.slice(0, divider))}`;
}

function convertEnclosure(notation: string, tex: string): string {
  if (notation.includes('strike')) return `\\struck{$${tex || '{}'}$}`;
  if (notation === 'top' || notation === 'bottom')
    return `\\${notation === 'top' ? 'over' : 'under'}line{${tex}}`;
  return `\\boxed{${tex}}`;
}

function cellsOf(row: Element): Element[] {
  return childrenOf(row).slice(row.name === 'mlabeledtr' ? 1 : 0);
}

function convertRow(row: Element): string {
  return cellsOf(row)
    .map((cell) => convertAll(childrenOf(cell)))
    .join(' & ')
    .replace(/^[[*]/, '{$&}');
}

function convertTable(element: Element): string {
  const rows = childrenOf(element);
  const body = rows.map(convertRow).join(' \\\\ ');
  const sides = (element.attribs.columnalign ?? 'center').split(/\s+/);
  if (sides[0] === 'right' && sides[1] === 'left' && element.attribs.displaystyle === 'true')
    return `\\begin{aligned} ${body} \\end{aligned}`;
  const count = rows.reduce((most, row) => Math.max(most, cellsOf(row).length), 1);
  const lines = (element.attribs.columnlines ?? '').split(/\s+/);
  const columns = Array.from({ length: count }, (_, x) => {
    const side = (sides[x] ?? sides.at(-1) ?? '').charAt(0);
    return (/[lr]/.test(side) ? side : 'c') + (x < count - 1 && lines[x] === 'solid' ? '|' : '');
  });
  return `\\begin{array}{${columns.join('')}} ${body} \\end{array}`;
}
