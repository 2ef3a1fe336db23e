import type { AbstractBlock, Section } from '@asciidoctor/core';
import { addContents } from './contents.js';
import { attributeOf, enter, integerOf, type PdfContext } from './context.js';
import { renderIndex } from './index-section.js';
import { renderCopy, renderInline, textOf, titleOf } from './inline.js';
import { call, named, sequence } from './typst.js';

/** What a section hands down to those within it. */
interface Above {
  readonly depth: number;
  readonly tocLevels?: number | undefined;
}

/** Adds the blocks and sections of a document or section to the draft, a passage each. */
export async function addBody(
  blocks: readonly AbstractBlock[],
  outer: PdfContext,
  above: Above = { depth: 0 },
): Promise<void> {
  const { document } = outer.loaded;
  const placement = document.hasAttribute('toc') ? attributeOf(document, 'toc-placement') : undefined;
  for (const node of blocks) {
    const scope = { ...outer, node };
    if (['section', 'preamble', 'toc'].includes(node.context)) await enter(scope);
    if (node.context === 'section') {
      await addSection(node as Section, scope, above);
    } else if (node.context === 'preamble') {
      await addBody(node.blocks, scope, above);
      if (placement === 'preamble') addContents(scope);
    } else if (node.context === 'toc') {
      if (placement === 'macro') addContents(scope);
    } else {
      scope.draft.add(node, await scope.renderBlocks([node], scope));
      if (node.context === 'page_break') addTurn(scope);
    }
  }
}

/** `[page-layout=landscape]` or `[.landscape]` on a page break turns the pages after it. */
function addTurn({ node, draft, page }: PdfContext): void {
  const layout = [attributeOf(node, 'page-layout'), ...node.roles].find((name) =>
    /^(?:landscape|portrait)$/.test(name),
  );
  const isWide = page.paper.width > page.paper.height;
  if (layout) draft.add(node, call('set page', [], { flipped: (layout === 'landscape') !== isWide }));
}

async function addSection(section: Section, scope: PdfContext, above: Above): Promise<void> {
  const { draft, loaded } = scope;
  const level = section.level ?? 1;
  const depth = above.depth + 1;
  const tocLevels = integerOf(section, 'toclevels') ?? above.tocLevels;
  const kind = level === 0 ? 'part' : level === 1 ? 'chapter' : 'section';
  const opensPage = loaded.document.doctype === 'book' && kind !== 'section';
  const id = section.id && draft.claim(section.id) ? section.id : draft.claimFresh();
  const html = await titleOf(section);
  const number = numberOf(section, scope);
  const name = [number, textOf(html, scope)].filter(Boolean).join(' ');
  const look = section.hasOption('notitle') ? 'hidden' : opensPage ? kind : level;
  const bookmarks = integerOf(loaded.document, 'outlinelevels') ?? Number.POSITIVE_INFINITY;
  const shownNumber = look === 'part' ? number?.replace(/:$/, '') : number;
  const heading = call('section', [id, name, shownNumber, renderInline(html, scope)], {
    look,
    depth,
    bookmarked: level <= bookmarks,
    heads: level < 2 ? 'chapter' : level === 2 ? 'section' : undefined,
  });
  draft.contents.push({ id, kind, level, levels: tocLevels, number, title: renderCopy(html, scope) });
  draft.add(section, sequence([opensPage ? named('new-page') : undefined, heading]));
  await addBody(section.blocks, scope, { depth, tocLevels });
  if (section.sectname === 'index') draft.add(section, () => renderIndex(scope));
}

/** `2.1.`, `Part I:` or `Appendix A:`, worded as in HTML. */
function numberOf(section: Section, scope: PdfContext): string | undefined {
  const { document } = section;
  if (section.caption) return textOf(section.caption, scope);
  if (!section.numbered || (section.level ?? 1) > (integerOf(document, 'sectnumlevels') ?? 3))
    return undefined;
  const isMajor = document.doctype === 'book' && ['part', 'chapter'].includes(section.sectname);
  const signifier = isMajor ? attributeOf(document, `${section.sectname}-signifier`) : undefined;
  const number = section.sectname === 'part' ? section.sectnum('.', ':') : section.sectnum();
  return textOf(`${signifier ?? ''} ${number}`, scope);
}
