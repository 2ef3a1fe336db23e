import { directionOf, languageOf } from '../html/language.js';
import { attributeOf } from '../node-attributes.js';
import { type PdfContext, themeText } from './context.js';
import { pictureOf } from './front-matter.js';
import { textOf } from './inline.js';
import { admonitionIcons } from './theme/settings.js';

export interface Settings extends Record<string, unknown> {
  readonly lang: string;
}

/** What the template reads from settings.json, as far as the document's header decides it. */
export function settingsOf(context: PdfContext): Settings {
  const { page, pdfTheme, loaded, draft, node } = context;
  const { document } = loaded;
  const text = (name: string): string => textOf(attributeOf(document, name) ?? '', context);
  const { language: lang, region = '' } = new Intl.Locale(languageOf(document));
  const title = textOf(String(document.doctitle() ?? ''), context);
  draft.record(title, node);
  return {
    ...page,
    theme: pdfTheme ?? null,
    admonitionIcons: pdfTheme && document.hasAttribute('icons') ? admonitionIcons(pdfTheme) : {},
    backdrop: pictureOf('page-background-image', context) ?? null,
    title,
    authors: document.authors().map(({ name }) => textOf(name ?? '', context)),
    keywords: text('keywords')
      .split(/\s*,\s*/)
      .filter(Boolean),
    description: text('description') || text('subject') || null,
    lang,
    // Typst knows countries, but no region such as 419.
    region: region.length === 2 ? region : null,
    rtl: directionOf(document) === 'rtl',
    justify: (text('text-align') || themeText(context, 'base-text-align') || 'justify') === 'justify',
    hyphenate: document.hasAttribute('hyphens'),
    twoSided: document.hasAttribute('media', 'prepress'),
    header: !document.isNoheader(),
    footer: !document.isNofooter(),
  };
}
