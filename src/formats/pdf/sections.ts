import type { AbstractBlock, Section } from '@asciidoctor/core';
import { attributeOf, integerOf } from '../node-attributes.js';
import { addContents } from './contents.js';
import { enter, type PdfContext } from './context.js';
import { renderIndex } from './index-section.js';
import { renderCopy, renderInline, textOf, titleOf } from './inline.js';
import { call, named, sequence } from './typst.js';

/** What a section hands down to those within it. */
interface ParentSection {
  readonly depth: number;
  readonly tocLevels?: number | undefined;
}

/** Adds the blocks and sections of a document or section to the draft, each as a top-level block. */
export async function addBody(
  blocks: readonly AbstractBlock[],
  outer: PdfContext,
  parent: ParentSection = { depth: 0 },
): Promise<void> {
  const { document } = outer.loaded;
  const placement = document.hasAttribute('toc') ? attributeOf(document, 'toc-placement') : undefined;
  for (const node of blocks) {
    const context = { ...outer, node };
    if (['section', 'preamble', 'toc'].includes(node.context)) await enter(context);
    if (node.context === 'section') {
      await addSection(node as Section, context, parent);
    } else if (node.context === 'preamble') {
      await addBody(node.blocks, context, parent);
      if (placement === 'preamble') addContents(context);
    } else if (node.context === 'toc') {
      if (placement === 'macro') addContents(context);
    } else {
      context.draft.add(node, await context.renderBlocks([node], context));
      if (node.context === 'page_break') addPageLayout(context);
    }
  }
}

/** `[page-layout=landscape]` or `[.landscape]` on a page break turns the pages after it. */
function addPageLayout({ node, draft, page }: PdfContext): void {
  const layout = [attributeOf(node, 'page-layout'), ...node.roles].find((name) =>
    /^(?:landscape|portrait)$/.test(name),
  );
  const isWide = page.paper.width > page.paper.height;
  if (layout) draft.add(node, call('set page', [], { flipped: (layout === 'landscape') !== isWide }));
}

async function addSection(section: Section, context: PdfContext, parent: ParentSection): Promise<void> {
  const { draft, loaded } = context;
  const level = section.level ?? 1;
  const depth = parent.depth + 1;
  const tocLevels = integerOf(section, 'toclevels') ?? parent.tocLevels;
  const kind = level === 0 ? 'part' : level === 1 ? 'chapter' : 'section';
  const opensPage = loaded.document.doctype === 'book' && kind !== 'section';
  const id = section.id && draft.claim(section.id) ? section.id : draft.claimFresh();
  const html = await titleOf(section);
  const number = numberOf(section, context);
  const name = [number, textOf(html, context)].filter(Boolean).join(' ');
  const look = section.hasOption('notitle') ? 'hidden' : opensPage ? kind : level;
  const bookmarks = integerOf(loaded.document, 'outlinelevels') ?? Number.POSITIVE_INFINITY;
  const shownNumber = look === 'part' ? number?.replace(/:$/, '') : number;
  const heading = call('section', [id, name, shownNumber, renderInline(html, context)], {
    look,
    depth,
    bookmarked: level <= bookmarks,
    heads: level < 2 ? 'chapter' : level === 2 ? 'section' : undefined,
  });
  draft.contents.push({ id, kind, level, levels: tocLevels, number, title: renderCopy(html, context) });
  draft.add(section, sequence([opensPage ? named('new-page') : undefined, heading]));
  await addBody(section.blocks, context, { depth, tocLevels });
  if (section.sectname === 'index') draft.add(section, () => renderIndex(context));
}

/** `2.1.`, `Part I:` or `Appendix A:`, worded as in HTML. */
function numberOf(section: Section, context: PdfContext): string | undefined {
  const { document } = section;
  if (section.caption) return textOf(section.caption, context);
  if (!section.numbered || (section.level ?? 1) > (integerOf(document, 'sectnumlevels') ?? 3))
    return undefined;
  const isMajor = document.doctype === 'book' && ['part', 'chapter'].includes(section.sectname);
  const signifier = isMajor ? attributeOf(document, `${section.sectname}-signifier`) : undefined;
  const number = section.sectname === 'part' ? section.sectnum('.', ':') : section.sectnum();
  return textOf(`${signifier ?? ''} ${number}`, context);
}
