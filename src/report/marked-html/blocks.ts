import { type AnyNode, type Element, isTag, isText, type ParentNode } from 'domhandler';
import type { Drawings } from './drawings.js';

/** A paragraph, heading, listing, cell or image: the unit in which two pages are compared. */
export interface Block {
  readonly element: Element;
  readonly texts: readonly TextPiece[];
  readonly text: string;
  /** Equal for two blocks that a reader cannot tell apart. */
  readonly key: string;
}

/** A text node, or an SVG with the character that stands for it. */
export interface TextPiece {
  readonly node: AnyNode;
  readonly data: string;
}

const INLINE = /^(?:a|abbr|b|br|cite|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup|u|var|wbr)$/;
const NOT_COMPARED = /^(?:head|script|style|svg|template|textarea)$/;

export function blocksOf(page: ParentNode, drawings: Drawings): Block[] {
  const blocks: Block[] = [];
  const visit = (element: Element): void => {
    // The contents repeat the headings, and the footer's version is also in the header.
    if (NOT_COMPARED.test(element.name) || ['toc', 'footer'].includes(element.attribs.id ?? '')) return;
    const texts = INLINE.test(element.name)
      ? []
      : element.children.flatMap((child) => ownTexts(child, drawings));
    const text = texts.map(({ data }) => data).join('');
    if (element.name === 'img') blocks.push({ element, texts, text, key: `img ${element.attribs.src}` });
    else if (text.trim()) {
      const read = element.name === 'pre' ? text : text.trim().replace(/\s+/g, ' ');
      blocks.push({ element, texts, text, key: `${element.name} ${read}` });
    }
    element.children.filter(isTag).forEach(visit);
  };
  page.children.filter(isTag).forEach(visit);
  return blocks;
}

/** A block's own text, without the text of the blocks inside it. */
function ownTexts(node: AnyNode, drawings: Drawings): TextPiece[] {
  if (isText(node)) return [{ node, data: node.data }];
  if (isTag(node) && node.name === 'svg') return [{ node, data: drawings.characterFor(node) }];
  return isTag(node) && INLINE.test(node.name)
    ? node.children.flatMap((child) => ownTexts(child, drawings))
    : [];
}
