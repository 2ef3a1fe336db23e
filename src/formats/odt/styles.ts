// The named styles. Where LibreOffice has a style for the purpose, its name is used, and Word maps those to its own.
import { roleStyles } from '../document/colors.js';
import type { PrintDocument } from '../document/model.js';
import { directionOfLanguage } from '../html/language.js';
import { type Attributes, officeFile, points, styleName, tag } from './xml.js';

interface NamedStyle {
  readonly parent?: string;
  readonly paragraph?: Attributes;
  readonly text?: Attributes;
  readonly outlineLevel?: number;
  /** Whether it has a tab stop at the right margin, with dots before it. */
  readonly hasPageNumber?: boolean;
}

const ACCENT = '#2156a5';
const SANS = { 'style:font-name': 'Arial' };
const MONO = { 'style:font-name': 'Courier New' };
const BOLD = {
  'fo:font-weight': 'bold',
  'style:font-weight-asian': 'bold',
  'style:font-weight-complex': 'bold',
};
const ITALIC = {
  'fo:font-style': 'italic',
  'style:font-style-asian': 'italic',
  'style:font-style-complex': 'italic',
};
const KEEP = { 'fo:keep-with-next': 'always' };
/** The language "none" keeps the spelling checker out of code. */
const CODE = { ...MONO, 'fo:language': 'zxx', 'fo:country': 'none' };

export const FONTS: string = tag(
  'office:font-face-decls',
  {},
  [
    ['Times New Roman', 'roman'],
    ['Arial', 'swiss'],
    ['Courier New', 'modern'],
  ]
    .map(([name, generic]) =>
      tag('style:font-face', {
        'style:name': name,
        'svg:font-family': `'${name}'`,
        'style:font-family-generic': generic,
      }),
    )
    .join(''),
);

const size = (value: string): Attributes => ({
  'fo:font-size': value,
  'style:font-size-asian': value,
  'style:font-size-complex': value,
});
const spacing = (above: number, below: number): Attributes => ({
  'fo:margin-top': points(above),
  'fo:margin-bottom': points(below),
});

function numbered(
  name: string,
  count: number,
  styleAt: (level: number) => NamedStyle,
): Record<string, NamedStyle> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${name} ${index + 1}`, styleAt(index + 1)]),
  );
}

const PARAGRAPH_STYLES: Readonly<Record<string, NamedStyle>> = {
  Standard: {},
  'Text body': { parent: 'Standard', paragraph: { ...spacing(0, 7), 'fo:line-height': '115%' } },
  Heading: { parent: 'Standard', paragraph: { ...spacing(14, 6), ...KEEP }, text: { ...SANS, ...BOLD } },
  ...numbered('Heading', 7, (level) => ({
    parent: 'Heading',
    outlineLevel: level,
    text: size(`${[170, 140, 120, 110][level - 1] ?? 100}%`),
  })),
  Title: { parent: 'Heading', paragraph: { 'fo:text-align': 'center' }, text: size('240%') },
  Subtitle: { parent: 'Heading', paragraph: { 'fo:text-align': 'center' }, text: size('150%') },
  Author: { parent: 'Text body', paragraph: { 'fo:text-align': 'center' } },
  Date: { parent: 'Author' },
  Caption: { parent: 'Standard', paragraph: spacing(3, 7), text: ITALIC },
  'Block Title': { parent: 'Caption', paragraph: { ...spacing(5, 3), ...KEEP } },
  Figure: { parent: 'Standard', paragraph: spacing(4, 7) },
  Formula: { parent: 'Figure', paragraph: { 'fo:text-align': 'center' } },
  'Preformatted Text': {
    parent: 'Standard',
    paragraph: {
      ...spacing(2, 8),
      'fo:background-color': '#f3f3f4',
      'fo:padding': '4pt',
      'fo:border': '0.5pt solid #dcdde0',
      'style:join-border': 'false',
    },
    text: { ...CODE, ...size('82%') },
  },
  Quotations: { parent: 'Text body', text: { 'fo:color': '#404448' } },
  Attribution: { parent: 'Quotations', paragraph: { 'fo:text-align': 'end' } },
  'List Contents': { parent: 'Text body', paragraph: spacing(0, 4) },
  'List Heading': { parent: 'Text body', paragraph: { ...spacing(3, 2), ...KEEP }, text: BOLD },
  'Admonition Label': {
    parent: 'Standard',
    paragraph: { ...spacing(0, 3), ...KEEP },
    text: { ...SANS, ...BOLD, 'fo:color': ACCENT },
  },
  'Table Contents': { parent: 'Standard', paragraph: spacing(1, 2) },
  'Table Heading': { parent: 'Table Contents', text: BOLD },
  'Horizontal Line': {
    parent: 'Standard',
    paragraph: { ...spacing(0, 12), 'fo:border-bottom': '0.5pt solid #808080' },
  },
  Footnote: {
    parent: 'Standard',
    paragraph: { 'fo:margin-left': '14pt', 'fo:text-indent': '-14pt' },
    text: size('85%'),
  },
  Footer: { parent: 'Standard', paragraph: { 'fo:text-align': 'center' }, text: size('85%') },
  'Contents Heading': { parent: 'Heading', text: size('150%') },
  ...numbered('Contents', 6, (level) => ({
    parent: 'Standard',
    hasPageNumber: true,
    paragraph: { ...spacing(level === 1 ? 5 : 1, 0), 'fo:margin-left': points(14 * (level - 1)) },
  })),
  'Index Separator': { parent: 'List Heading' },
  ...numbered('Index', 3, (level) => ({
    parent: 'Standard',
    paragraph: { 'fo:margin-left': points(14 * (level - 1)) },
  })),
};

const TEXT_STYLES: Readonly<Record<string, Attributes>> = {
  'Strong Emphasis': BOLD,
  Emphasis: ITALIC,
  'Source Text': { ...CODE, ...size('92%') },
  'User Entry': { ...CODE, 'fo:background-color': '#e8e9eb' },
  Mark: { 'fo:background-color': '#fff2a8' },
  'Highlighted Line': { 'fo:background-color': '#e1ecfb' },
  'Line numbering': { 'fo:color': '#656d76' },
  Superscript: { 'style:text-position': 'super 58%' },
  Subscript: { 'style:text-position': 'sub 58%' },
  Underline: { 'style:text-underline-style': 'solid' },
  Overline: { 'style:text-overline-style': 'solid' },
  Strikethrough: { 'style:text-line-through-style': 'solid' },
  Big: size('120%'),
  Small: size('85%'),
  Callout: { ...SANS, ...BOLD, 'fo:color': ACCENT },
  'Internet link': { 'fo:color': ACCENT },
  'Footnote Symbol': {},
  'Footnote anchor': { 'style:text-position': 'super 58%' },
};

/** Such as "Code keyword" or "Role red". */
export function roleStyleName(role: string): string {
  return role.startsWith('token-') ? `Code ${role.slice('token-'.length)}` : `Role ${role}`;
}

export function writeStyles(document: PrintDocument): string {
  const { page, language } = document;
  const [code, ...rest] = language.split('-');
  const country =
    rest.find((part) => /^[a-z]{2}$/i.test(part))?.toUpperCase() ??
    new Intl.Locale(code ?? 'en').maximize().region;
  const script = /^(?:zh|ja|ko)$/i.test(code ?? '')
    ? { 'style:language-asian': code, 'style:country-asian': country }
    : { 'fo:language': code, 'fo:country': country };
  const direction = { 'style:writing-mode': directionOfLanguage(language) === 'rtl' ? 'rl-tb' : 'lr-tb' };
  const defaults =
    tag('style:paragraph-properties', { 'fo:orphans': 2, 'fo:widows': 2, ...direction }) +
    tag('style:text-properties', {
      'style:font-name': 'Times New Roman',
      ...size(points(page.fontSize)),
      ...script,
    });
  const roles = [...roleStyles()].map(([role, { color, background, bold, italic }]) =>
    textStyle(roleStyleName(role), {
      'fo:color': color,
      'fo:background-color': background,
      ...(bold && BOLD),
      ...(italic && ITALIC),
    }),
  );
  const styles = [
    tag('style:default-style', { 'style:family': 'paragraph' }, defaults),
    ...Object.entries(PARAGRAPH_STYLES).map(([name, style]) => paragraphStyle(name, style, page.textWidth)),
    ...Object.entries(TEXT_STYLES).map(([name, properties]) => textStyle(name, properties)),
    ...roles,
    frameStyle('Graphics', { 'style:vertical-pos': 'top', 'style:vertical-rel': 'baseline' }),
    frameStyle('Formula', { 'style:vertical-pos': 'middle', 'style:vertical-rel': 'text' }),
    tag('text:notes-configuration', {
      'text:note-class': 'footnote',
      'text:citation-style-name': styleName('Footnote Symbol'),
      'text:citation-body-style-name': styleName('Footnote anchor'),
      'style:num-format': '1',
      'text:start-numbering-at': 'document',
    }),
  ];
  const margins = Object.entries(page.margins).map(([side, length]) => [`fo:margin-${side}`, points(length)]);
  const paper = { 'fo:page-width': points(page.paper.width), 'fo:page-height': points(page.paper.height) };
  const layout =
    tag('style:page-layout-properties', { ...paper, ...Object.fromEntries(margins), ...direction }) +
    tag('style:footer-style', {}, tag('style:header-footer-properties', { 'fo:margin-top': '12pt' }));
  const footer = tag(
    'text:p',
    { 'text:style-name': 'Footer' },
    tag('text:page-number', { 'text:select-page': 'current' }, '1'),
  );
  const master = tag(
    'style:master-page',
    { 'style:name': 'Standard', 'style:page-layout-name': 'Page' },
    tag('style:footer', {}, footer),
  );
  return officeFile(
    'office:document-styles',
    [
      FONTS,
      tag('office:styles', {}, styles.join('\n')),
      tag('office:automatic-styles', {}, tag('style:page-layout', { 'style:name': 'Page' }, layout)),
      tag('office:master-styles', {}, master),
    ].join('\n'),
  );
}

function names(name: string, family: string): Attributes {
  return { 'style:name': styleName(name), 'style:display-name': name, 'style:family': family };
}

function paragraphStyle(name: string, style: NamedStyle, lineWidth: number): string {
  const { parent, paragraph, text, outlineLevel, hasPageNumber } = style;
  // A tab stop counts from the paragraph's own margin.
  const position = points(lineWidth - Number.parseFloat(String(paragraph?.['fo:margin-left'] ?? 0)));
  const stop = {
    'style:position': position,
    'style:type': 'right',
    'style:leader-style': 'dotted',
    'style:leader-text': '.',
  };
  const tabs = hasPageNumber ? tag('style:tab-stops', {}, tag('style:tab-stop', stop)) : '';
  const attributes = {
    ...names(name, 'paragraph'),
    'style:parent-style-name': parent && styleName(parent),
    'style:next-style-name': outlineLevel && styleName('Text body'),
    'style:default-outline-level': outlineLevel,
  };
  return tag(
    'style:style',
    attributes,
    tag('style:paragraph-properties', paragraph, tabs) + tag('style:text-properties', text),
  );
}

function textStyle(name: string, properties: Attributes): string {
  return tag('style:style', names(name, 'text'), tag('style:text-properties', properties));
}

function frameStyle(name: string, properties: Attributes): string {
  return tag('style:style', names(name, 'graphic'), tag('style:graphic-properties', properties));
}
