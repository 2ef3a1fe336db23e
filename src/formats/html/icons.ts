import type { Document } from '@asciidoctor/core';
import { iconOutline } from './font-awesome.js';
import { ownCss } from './styles.js';

const ICON = /<i class="fa fa-([\w-]+)/g;

/** Whether the manual names an icon font of its own, in place of Asciidoctor's link to Font Awesome. */
export function hasOwnIconFont(document: Document): boolean {
  return document.hasAttribute('iconfont-cdn') || document.hasAttribute('iconfont-name');
}

/** Rules that draw the icons of a page without the icon font, which comes from the web. */
export function iconCss(document: Document, html: readonly string[]): string {
  if (!document.hasAttribute('icons', 'font') || hasOwnIconFont(document)) return '';
  const names = new Set(html.flatMap((piece) => Array.from(piece.matchAll(ICON), ([, name = '']) => name)));
  return names.size === 0 ? '' : ownCss('icon-options') + [...names].sort().map(iconRule).join('');
}

function iconRule(name: string): string {
  const outline = iconOutline(name);
  // `:where` has no weight, so a stylesheet that defines the icon wins.
  if (!outline) return `:where(.fa-${name})::before{content:"[${name}]"}\n`;
  const image = outline.svg.replaceAll('"', "'").replace(/[<>]/g, encodeURIComponent);
  const box = `content:"";display:inline-block;width:${outline.width}em;height:1em;vertical-align:-.143em`;
  const paint = `background:currentColor;mask:url("data:image/svg+xml,${image}") no-repeat;print-color-adjust:exact`;
  return `i.fa.fa-${name}::before{${box};${paint}}\n`;
}
