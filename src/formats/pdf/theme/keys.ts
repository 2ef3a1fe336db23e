// The keys of a theme that Galley applies. config/pdf/theme.typ reads their values.
import { parseColour, parseSides } from './values.js';

/** A colour, a word, a number of points, a size in `em` or `%`, or the four sides of a box. */
export type StyleValue =
  string | number | readonly number[] | { readonly em: number } | { readonly percent: number };

type Parser = (value: unknown) => StyleValue | undefined;

const between =
  (least: number, most: number): Parser =>
  (value) =>
    typeof value === 'number' && value >= least && value <= most ? value : undefined;
const oneOf =
  (...words: string[]): Parser =>
  (value) =>
    words.find((word) => word === String(value).replace('-', '_') || word === value);

const length = between(0, 2000);
const text: Parser = (value) => (typeof value === 'object' ? undefined : String(value));
const side = oneOf('left', 'center', 'right', 'justify');

const fontSize: Parser = (value) => {
  const [, amount, unit] = /^(\d*\.?\d+)(r?em|%)$/.exec(String(value)) ?? [];
  const em = Number(amount) / (unit === '%' ? 100 : 1);
  return em >= 0.1 && em <= 20 ? { em } : between(1, 500)(value);
};

const offset: Parser = (value) => {
  const percent = Number(/^(\d*\.?\d+)(?:%|vh)$/.exec(String(value))?.[1]);
  return percent <= 100 ? { percent } : length(value);
};

/** A table's lines may have a value for each side. Galley takes the first. */
const lineColour: Parser = (value) =>
  parseColour(value) ?? (Array.isArray(value) ? parseColour(value[0]) : undefined);
const lineWidth: Parser = (value) => (Array.isArray(value) ? parseSides(value) : between(0, 100)(value));

const FONT = {
  'font-family': text,
  'font-size': fontSize,
  'font-color': parseColour,
  'font-style': oneOf('normal', 'bold', 'italic', 'bold_italic', 'normal_italic'),
  'text-transform': oneOf('none', 'uppercase', 'lowercase', 'smallcaps'),
};
const PHRASE = { ...FONT, 'text-decoration': oneOf('none', 'underline', 'line-through') };
const LINES = { ...PHRASE, 'line-height': between(0.3, 5) };
const TITLE = { ...LINES, 'text-align': side };
const MARGINS = { 'margin-top': length, 'margin-bottom': length };
const LINE = { 'border-color': lineColour, 'border-width': lineWidth };
const BOX = { ...LINE, 'background-color': parseColour, 'border-radius': length, padding: parseSides };
const IMAGE = { image: text };

/** For each pattern of categories, its keys. */
const CATEGORIES: readonly (readonly [string, Readonly<Record<string, Parser>>])[] = [
  [
    'page',
    {
      'background-color': parseColour,
      'background-image': text,
      layout: oneOf('portrait', 'landscape'),
      margin: parseSides,
      'margin-inner': length,
      'margin-outer': length,
      size: (value) => (Array.isArray(value) ? `${value[0]} x ${value[1]}` : text(value)),
    },
  ],
  [
    'base',
    {
      'font-family': text,
      'font-size': between(4, 72),
      'font-color': parseColour,
      'font-style': FONT['font-style'],
      'line-height': LINES['line-height'],
      'text-align': side,
      ...LINE,
      'border-radius': length,
    },
  ],
  ['block|prose', { 'margin-bottom': length }],
  ['heading(-h[1-6])?', { ...TITLE, ...MARGINS, ...LINE, padding: parseSides }],
  ['link|codespan|role-.+', { ...PHRASE, 'background-color': parseColour }],
  ['kbd', { ...FONT, ...LINE, 'background-color': parseColour, 'border-radius': length }],
  [
    'code',
    {
      'font-family': text,
      'font-size': fontSize,
      'font-color': parseColour,
      'line-height': LINES['line-height'],
      ...BOX,
    },
  ],
  ['admonition|example|sidebar', { ...LINES, ...BOX }],
  ['quote', { ...LINES, ...BOX, 'border-left-width': length }],
  ['admonition-column-rule', { color: parseColour, width: length }],
  ['admonition-label(-(note|tip|important|caution|warning))?', PHRASE],
  [
    'admonition-icon-(note|tip|important|caution|warning)',
    { name: text, 'stroke-color': parseColour, size: length },
  ],
  ['caption', { ...LINES, align: side }],
  ['sidebar-title|toc-title', TITLE],
  ['abstract|quote-cite|description-list-term|footnotes|toc(-h[1-6])?', LINES],
  ['toc', { indent: length, 'dot-leader-font-color': parseColour }],
  ['(ulist|olist|list)-marker', { 'font-color': parseColour }],
  ['list', { 'item-spacing': length }],
  ['image', { align: side }],
  ['thematic-break', LINE],
  [
    'table',
    {
      ...FONT,
      ...LINE,
      'background-color': parseColour,
      'grid-color': lineColour,
      'grid-width': lineWidth,
      'cell-padding': parseSides,
    },
  ],
  ['table-(head|foot|header-cell)', { ...FONT, 'background-color': parseColour }],
  ['table-head', { 'border-bottom-width': length, 'border-bottom-color': parseColour }],
  ['table-body', { 'background-color': parseColour, 'stripe-background-color': parseColour }],
  ['cover-(front|back)', IMAGE],
  ['title-page', { ...TITLE, 'background-color': parseColour, 'background-image': text }],
  ['title-page-logo', { ...IMAGE, top: offset, align: side }],
  ['title-page-title', { top: offset }],
  ['title-page-(title|subtitle|authors|revision)', { ...LINES, ...MARGINS, display: oneOf('none') }],
  ['running-content', { 'start-at': oneOf('title', 'toc', 'after-toc', 'body') }],
  [
    'header|footer',
    {
      ...LINES,
      ...LINE,
      'background-color': parseColour,
      height: length,
      padding: parseSides,
      'vertical-align': oneOf('top', 'middle', 'bottom'),
    },
  ],
  ['(header|footer)-(recto|verso)-(left|center|right)', { content: text }],
];

const KEYS = CATEGORIES.map(([categories, parsers]) => ({
  pattern: new RegExp(`^(?:${categories})-(?<property>${Object.keys(parsers).join('|')})$`),
  parsers,
}));

/** The value of a key in the template's terms. Undefined where Galley does not know the key, or cannot use the value. */
export function parseStyleValue(key: string, value: unknown): StyleValue | undefined {
  for (const { pattern, parsers } of KEYS) {
    const property = pattern.exec(key)?.groups?.property;
    if (property) return parsers[property]?.(value);
  }
  return undefined;
}
