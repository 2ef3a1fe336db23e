import type { Document } from '@asciidoctor/core';
import type { Element } from 'domhandler';
import { hasOwnIconFont } from '../html/icons.js';
import { type Page, styledHead } from '../html/page.js';
import { removeElements } from './page-frame.js';
import type { SiteSettings } from './settings.js';
import { SITE_FILES } from './site-data.js';

/** The head with the manual's own styles and docinfo, but without Asciidoctor's stylesheet and its links to the web. */
export function manualHead(page: Page, { maxWidth }: SiteSettings): string {
  const stylesheet = page.stylesheet?.isDefault ? undefined : page.stylesheet;
  const width = maxWidth ? `:root{--galley-content-width:${maxWidth === 'none' ? '100%' : maxWidth}}\n` : '';
  const head = styledHead({ ...page, stylesheet }, false, width);
  return removeElements(head, (element) => isDefaultFontLink(page.document, element));
}

function isDefaultFontLink(document: Document, { name, attribs: { href = '' } }: Element): boolean {
  if (name !== 'link') return false;
  if (
    href.includes('//fonts.googleapis.com/css?family=Open+Sans:300,300italic,400,400italic,600,600italic%7C')
  )
    return true;
  const isIconFont = /\/\/cdnjs\.cloudflare\.com\/ajax\/libs\/font-awesome\/4\.7\.0\//.test(href);
  return isIconFont && document.hasAttribute('icons', 'font') && !hasOwnIconFont(document);
}

/** Adds the site's styles and script. The styles come first, so that the manual's own can override them. */
export function withSiteFiles(head: string, theme: string | undefined): string {
  const links = `<link rel="stylesheet" href="${SITE_FILES.styles}">\n<script src="${SITE_FILES.script}"></script>\n`;
  const themed = theme ? head.replace('<html', `<html data-theme="${theme}"`) : head;
  return themed.replace('</title>\n', (end) => end + links);
}
