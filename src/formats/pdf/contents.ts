import { attributeOf, integerOf } from '../node-attributes.js';
import type { PdfContext } from './context.js';
import { renderInline } from './inline.js';
import { type Code, call, named, sequence } from './typst.js';

/** Adds the table of contents. `context.node` is the document, or a `toc::[]` macro with its own title and levels. */
export function addContents(context: PdfContext): void {
  const { node, draft, loaded } = context;
  const { document } = loaded;
  if (!document.hasSections()) return;
  const isBook = document.doctype === 'book';
  const isMacro = node.context === 'toc';
  const levels = (isMacro ? integerOf(node, 'levels') : undefined) ?? integerOf(document, 'toclevels') ?? 2;
  const html = (isMacro ? node.title : undefined) ?? attributeOf(document, 'toc-title') ?? '';
  const id =
    isMacro && node.id && draft.claim(node.id) ? node.id : draft.claim('toc') ? 'toc' : draft.claimFresh();
  const title = renderInline(html, context);
  const options = {
    look: isBook ? 'chapter' : 1,
    heads: isBook ? 'chapter' : undefined,
    categories: 'toc-title',
  };
  const heading = html ? call('section', [id, title, undefined, title], options) : call('anchor', [id]);
  const space = call('v', [named('size')]);
  const [before, after] = isBook ? [named('new-page'), named('after-contents')] : [space, space];
  draft.add(node, () => sequence([before, heading, ...entries(context, levels), after]));
}

function entries({ draft }: PdfContext, deepest: number): Code[] {
  return draft.contents
    .filter(({ level, levels }) => level <= (levels ?? deepest))
    .map(({ id, level, kind, number, title }) =>
      call('contents-entry', [id, Math.max(0, level - 1), kind, number, title]),
    );
}
