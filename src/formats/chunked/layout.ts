import { escapeAttribute, escapeText } from 'entities/escape';
import type { LabelName, Labels } from '../html/labels.js';

/** What all the pages of a site share. */
export interface SiteLayout {
  readonly title: string;
  readonly labels: Labels;
  readonly hasThemeButton: boolean;
  /** The manual's other formats. */
  readonly downloads: readonly { readonly name: string; readonly url: string }[];
  /** The front page of the publishing branch, if the site is on one. */
  readonly frontPageUrl: string | undefined;
  /** Asciidoctor's footer. */
  readonly footer: string;
}

/** The HTML of one page's own parts. */
export interface PageParts {
  readonly sidebar: string;
  readonly outline: string;
  readonly content: string;
  readonly editUrl: string | undefined;
  readonly previousAndNext: string;
}

/** Marks the place below a page's title where "On this page" goes on a narrow screen. */
export const INLINE_OUTLINE_SLOT = 'galley:outline';

const SCRIPT_LABELS: readonly LabelName[] = ['copy', 'copied', 'results', 'no-results', 'search-failed'];

/** The body of a page, without the manual's docinfo. */
export function layOutPage(site: SiteLayout, page: PageParts): string {
  const text = (name: LabelName): string => escapeText(site.labels[name]);
  const named = (name: LabelName): string => `aria-label="${escapeAttribute(site.labels[name])}"`;
  const { outline } = page;
  const inlineOutline = `\n<details class="galley-ui galley-inline-outline"><summary class="galley-icon">${text('on-this-page')}</summary>${outline}</details>`;
  const sideOutline = `<nav class="galley-ui galley-outline" ${named('on-this-page')}><p>${text('on-this-page')}</p>${outline}</nav>\n`;
  const content = page.content.replace(`<!--${INLINE_OUTLINE_SLOT}-->`, () => outline && inlineOutline);
  const edit = page.editUrl
    ? `<div class="galley-ui galley-edit"><a class="galley-icon" href="${escapeAttribute(page.editUrl)}">${text('edit')}</a></div>\n`
    : '';
  const downloads = site.downloads
    .map(({ name, url }) => `<a class="galley-icon" href="${escapeAttribute(url)}">${escapeText(name)}</a>`)
    .join(' ');
  return `${bar(site)}<div class="galley-layout">
<nav id="galley-sidebar" class="galley-ui galley-sidebar" ${named('contents')} popover>
${downloads && `<p class="galley-downloads">${downloads}</p>\n`}${page.sidebar}
</nav>
<main id="galley-main" class="galley-main">
${content}${edit}${page.previousAndNext}${site.footer}</main>
${outline && sideOutline}</div>
`;
}

function bar({ title, labels, hasThemeButton, frontPageUrl }: SiteLayout): string {
  const label = (name: LabelName): string => escapeAttribute(labels[name]);
  const forScripts = SCRIPT_LABELS.map((name) => ` data-${name}="${label(name)}"`).join('');
  const versions = frontPageUrl
    ? `<div id="galley-versions"><a href="${escapeAttribute(frontPageUrl)}">${escapeText(labels['all-versions'])}</a></div>\n`
    : '';
  const theme = hasThemeButton
    ? `<button type="button" class="galley-icon galley-theme" aria-label="${label('dark-theme')}" title="${label('dark-theme')}" aria-pressed="false"></button>\n`
    : '';
  return `<header class="galley-ui galley-bar"${forScripts}>
<a class="galley-skip" href="#galley-main">${escapeText(labels.skip)}</a>
<button type="button" class="galley-icon galley-menu" popovertarget="galley-sidebar" aria-label="${label('contents')}"></button>
<a class="galley-home" rel="contents" href="index.html">${escapeText(title || labels.contents)}</a>
${versions}<div class="galley-icon galley-search" role="search"><input type="search" role="combobox" aria-label="${label('search')}" placeholder="${label('search')}" aria-expanded="false" aria-autocomplete="list" aria-keyshortcuts="/ Control+K" autocomplete="off" autocapitalize="off" spellcheck="false"><kbd aria-hidden="true">/</kbd></div>
${theme}</header>
`;
}
