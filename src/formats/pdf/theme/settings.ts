// The parts of a theme that depend on the manual: its running header and footer, its page images and its icons.
import { applySubstitutions } from '../../../asciidoc/internals/nodes.js';
import { virtualPath } from '../../../asciidoc/targets.js';
import type { PdfContext } from '../context.js';
import { findIcon } from '../figures.js';
import { renderInline } from '../inline.js';
import { type Code, call } from '../typst.js';
import type { PdfTheme } from './theme.js';

/**
 * The attributes whose values change from page to page. Each becomes an invisible tag character, from U+E0041 on,
 * which config/pdf/running.typ replaces in this order.
 */
const PAGE_ATTRIBUTES = [
  'page-number',
  'page-count',
  'chapter-title',
  'section-title',
  'section-or-chapter-title',
  'part-title',
  'chapter-numeral',
];
const FIRST_TAG = 0xe0041;

const ADMONITION_ICONS = {
  note: 'info-circle',
  tip: 'lightbulb-o',
  important: 'exclamation-circle',
  caution: 'fire',
  warning: 'exclamation-triangle',
};

/** The content of each column of the header and footer, by a name such as `footer-recto-right`. */
export async function renderRunningContent(theme: PdfTheme, context: PdfContext): Promise<Code> {
  const columns: [string, Code][] = [];
  for (const [key, content] of Object.entries(theme.style)) {
    if (!/^(?:header|footer)-.*-content$/.test(key) || content === 'none') continue;
    const lines = String(content)
      .trim()
      .split('\n')
      .flatMap((line) => fillAttributes(line, context) ?? []);
    const source = lines
      .join('\n')
      .replace(/\bimage::?(?=[\w.])(?![a-z]+:\/\/)/g, `image:${virtualPath(theme.folder)}/`);
    const html = await applySubstitutions(context.loaded.document, source);
    columns.push([key.replace(/-content$/, ''), renderInline(html, context)]);
  }
  return call('running-content', columns);
}

/** As in asciidoctor-pdf, a line with an attribute that has no value is dropped. */
function fillAttributes(line: string, { loaded: { document } }: PdfContext): string | undefined {
  const doctitle = String(document.doctitle() ?? '');
  const [, title = doctitle, subtitle] = /^(.*): (.*)$/.exec(doctitle) ?? [];
  const own = new Map([
    ['doctitle', doctitle],
    ['document-title', title],
    ['document-subtitle', subtitle],
  ]);
  let isDropped = false;
  const filled = line.replace(/(?<!\\)\{([\w-]+)\}/g, (reference, name: string) => {
    if (PAGE_ATTRIBUTES.includes(name))
      return String.fromCodePoint(FIRST_TAG + PAGE_ATTRIBUTES.indexOf(name));
    if (own.get(name)) return `+++${own.get(name)}+++`;
    isDropped ||=
      !document.hasAttribute(name) &&
      !/^(?:nbsp|sp|empty|blank|zwsp|vbar|plus|amp|lt|gt|startsb|endsb|deg)$/.test(name);
    return reference;
  });
  return isDropped ? undefined : filled;
}

/** For each kind of admonition, its icon as SVG and the icon's width in ems. */
export function admonitionIcons({
  style,
}: PdfTheme): Record<string, { svg: string; width: number } | undefined> {
  return Object.fromEntries(
    Object.entries(ADMONITION_ICONS).map(([kind, name]) => [
      kind,
      findIcon(String(style[`admonition-icon-${kind}-name`])) ?? findIcon(name),
    ]),
  );
}
