import type { AbstractBlock, Block, Document } from '@asciidoctor/core';
import { setSyntaxHighlighter } from '../asciidoc/internals/nodes.js';
import type { RenderJob } from '../asciidoc/job.js';
import { blockCss, LINE_CSS, sourceCss } from './css.js';
import { type Highlighter, isSource, openHighlighter } from './highlighter.js';
import { toHtml, toPieces } from './markup.js';

const THEMED_CONTEXTS = ['listing', 'literal', 'example'];

/** Makes the document's source blocks convert with highlighting, and returns the CSS that it then needs. */
export async function highlightHtml(job: RenderJob, document: Document): Promise<string> {
  const highlighter = await openHighlighter(job, document);

  // An adapter that does not claim to highlight gets each block with its callouts and marks in place.
  const adapter = {
    name: 'galley',
    handlesHighlighting: (): boolean => false,
    hasDocinfo: (): boolean => false,
    format: async (node: Block, _: unknown, { nowrap }: { readonly nowrap?: boolean }): Promise<string> =>
      format(highlighter, node, String((await node.content()) ?? ''), nowrap),
  };

  const sheets = new Map<string, () => string>();
  for (const node of document.findBy({ traverseDocuments: true })) {
    const context = node.getContext();
    if (context === 'document') setSyntaxHighlighter(node, adapter);
    if (!THEMED_CONTEXTS.includes(context)) continue;
    const theme = highlighter.themeOf(node);
    const role = highlighter.themedRole(node);
    if (isSource(node)) {
      sheets.set(`source ${theme.name}`, () => sourceCss(theme));
      if (node.hasOption('linenums') || node.hasAttribute('highlight')) sheets.set('lines', () => LINE_CSS);
    } else if (role) {
      sheets.set(`${context} ${role}`, () => blockCss(context, role, theme));
    }
  }
  return [...sheets.values()].map((sheet) => sheet()).join('');
}

function format(highlighter: Highlighter, node: AbstractBlock, content: string, nowrap = false): string {
  const { lines } = highlighter.layOut(node, toPieces(content));
  const first = lines[0]?.number;
  const classes = [
    'highlight',
    nowrap && 'nowrap',
    `theme-${highlighter.themeOf(node).name}`,
    first && 'line-numbers',
  ];
  const counter = first
    ? ` style="counter-reset:line ${first - 1};--gutter:${String(lines.at(-1)?.number).length + 2}ch"`
    : '';
  const language = String(node.getAttribute('language') ?? '')
    .replaceAll('"', '&quot;')
    .replaceAll('<', '&lt;');
  const code = language ? `<code class="language-${language}" data-lang="${language}">` : '<code>';
  return `<pre class="${classes.filter(Boolean).join(' ')}"${counter}>${code}${toHtml(lines)}</code></pre>`;
}
