import { imageAddress } from '../../asciidoc/images.js';
import { isAddress, virtualPath } from '../../asciidoc/targets.js';
import { attributeOf } from '../node-attributes.js';
import { addContents } from './contents.js';
import { type PdfContext, themeText } from './context.js';
import { blockImage, type ImageAttributes, pictureNumber } from './images.js';
import { renderInline, renderParagraph, substitute, titleOf } from './inline.js';
import { anchor } from './links.js';
import { sideNamed } from './tables.js';
import { renderRunningContent } from './theme/settings.js';
import { type Code, call, length, named, sequence } from './typst.js';
import { TOP } from './typst-document.js';

/** Where a theme's key for an image differs from the attribute's name. */
const THEME_KEYS = new Map([
  ['front-cover-image', 'cover-front-image'],
  ['back-cover-image', 'cover-back-image'],
  ['title-logo-image', 'title-page-logo-image'],
]);

/** Adds all that comes before the text: the cover, the title and the contents. */
export async function addFrontMatter(context: PdfContext): Promise<void> {
  const { draft, loaded } = context;
  const { document } = loaded;
  const isBook = document.doctype === 'book';
  const hasTitle = document.hasHeader() && !document.isNotitle();
  const hasTitlePage = hasTitle && (isBook || document.hasAttribute('title-page'));
  const hasContents = document.hasAttribute('toc') && document.hasAttribute('toc-placement', 'auto');
  const isApart = isBook || hasTitlePage;

  if (isApart) draft.add(document, call('set page', [], { numbering: 'i' }));
  const hasCover = addCover('front-cover-image', context);
  const running = context.pdfTheme && (await renderRunningContent(context.pdfTheme, context));
  draft.claim(TOP);
  const top = sequence([running, call('anchor', [TOP]), anchor(document.id, context)]);
  draft.add(document, hasTitle ? await renderTitle(top, hasTitlePage, context) : top);
  if (hasContents) addContents(context);
  if (isApart) {
    draft.add(document, named('new-page'));
    draft.add(document, call('set page', [], { numbering: '1' }));
  }
  if (isApart || hasCover) draft.add(document, named('first-page'));
  if (document.doctype === 'manpage' && document.hasAttribute('manpurpose'))
    draft.add(document, renderNameSection(context));
}

/** Tells whether the manual has that cover. */
export function addCover(attribute: 'front-cover-image' | 'back-cover-image', context: PdfContext): boolean {
  const number = pictureOf(attribute, context);
  if (number !== undefined) context.draft.add(context.node, call('cover', [number]));
  return number !== undefined;
}

async function renderTitle(top: Code, isPage: boolean, context: PdfContext): Promise<Code> {
  const { document } = context.loaded;
  const value = (name: string): string | undefined => attributeOf(document, name);
  const whole = value('title') ?? (await titleOf(document.header));
  const separator = `${value('title-separator') ?? ':'} `;
  const cut = separator === ' ' ? -1 : whole.lastIndexOf(separator);
  const title = sequence([top, renderInline(cut < 0 ? whole : whole.slice(0, cut), context)]);
  const subtitle = cut < 0 ? undefined : renderInline(whole.slice(cut + separator.length), context);

  const authors: Code[] = [];
  for (const { name, email } of document.authors()) {
    const address = email ? ` <small>${await substitute(email, document, ['macros'])}</small>` : '';
    authors.push(
      renderInline(`${await substitute(name ?? '', document, ['replacements'])}${address}`, context),
    );
  }
  const version = value('revnumber') && `${value('version-label') ?? ''} ${value('revnumber')}`;
  const revision = [version, value('revdate'), value('revremark')]
    .filter(Boolean)
    .map((html) => renderInline(html, context));
  const parts = [title, subtitle, authors, revision];
  if (!isPage) return call('title-block', parts);
  return call('title-page', parts, {
    logo: renderLogo(context),
    backdrop: pictureOf('title-page-background-image', context),
  });
}

function renderLogo(context: PdfContext): Code | undefined {
  const logo = imageAttribute('title-logo-image', context);
  if (!logo) return undefined;
  const image = blockImage(logo, context, length(0.3 * context.page.paper.height, 'pt'));
  return call('align', [
    sideNamed(
      logo.align ??
        themeText(context, 'title-page-logo-align') ??
        themeText(context, 'title-page-text-align'),
    ) ?? named('start'),
    image,
  ]);
}

/** The parser takes this section out of a man page, and leaves its words in attributes. */
function renderNameSection(context: PdfContext): Code {
  const { document } = context.loaded;
  const names = [document.getAttribute('mannames') ?? document.getAttribute('manname')].flat().join(', ');
  return sequence([
    anchor(attributeOf(document, 'manname-id'), context),
    call('headline', [1, undefined, renderInline(attributeOf(document, 'manname-title') ?? 'Name', context)]),
    renderParagraph(`${names} &#8211; ${attributeOf(document, 'manpurpose')}`, context),
  ]);
}

export function pictureOf(attribute: string, context: PdfContext): number | undefined {
  const image = imageAttribute(attribute, context);
  return image && pictureNumber(image, context);
}

/** As in asciidoctor-pdf, `image:logo.png[pdfwidth=50%]` lies in `imagesdir`, and a bare path beside the manual. */
function imageAttribute(name: string, context: PdfContext): ImageAttributes | undefined {
  const { loaded, pdfTheme } = context;
  const own = attributeOf(loaded.document, name);
  const written = own ?? themeText(context, THEME_KEYS.get(name) ?? name);
  // A theme's images lie in its own folder.
  const inTheme = (path: string): string =>
    isAddress(path) ? path : `${virtualPath(pdfTheme?.folder ?? '')}/${path}`;
  const attribute = own === undefined ? 'pdf-theme' : name;
  if (!written || written === 'none' || written === '~') return undefined;
  const [, src, list = ''] = /^image::?(.+?)\[(.*)\]$/.exec(written) ?? [];
  if (src === undefined) return { src: own ?? inTheme(written), attribute };
  const items = list.split(',').map((item) => item.replaceAll('"', '').trim());
  const [alt, width] = items.filter((item) => !item.includes('='));
  return {
    alt,
    width,
    ...Object.fromEntries(items.map((item) => item.split('=', 2))),
    src: own === undefined ? inTheme(src) : imageAddress(loaded.document, src),
    attribute,
  };
}
