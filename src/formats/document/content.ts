// Reads the inline content of a block, and notes the ids, footnotes, index terms and images in it.
import type { AbstractBlock, AbstractNode } from '@asciidoctor/core';
import { joinUnspacedLines } from '../html/line-joins.js';
import { type Inline, type InlineStyle, textOf } from '../inline/model.js';
import { parseInline } from '../inline/read.js';
import { integerOf } from '../node-attributes.js';
import { type ReadContext, warn } from './context.js';
import type { CodeLine, Content } from './model.js';

/** Running text, whose white space collapses as in a browser. `styles` apply to all of it. */
export function readContent(
  html: string | null | undefined,
  node: AbstractNode,
  context: ReadContext,
  styles: readonly InlineStyle[] = [],
): Content {
  if (!html) return [];
  context.markup.push(html);
  const joined = styles.includes('.pre-wrap') ? html : joinUnspacedLines(html);
  const children = parseInline(joined, false, context.figures);
  const inlines: Inline[] = styles.length > 0 ? [{ kind: 'styled', styles, children }] : children;
  return collapseSpaces(simplify(inlines, node, context));
}

/** Takes out what only HTML has, and notes what the rest of the manual needs to know. */
function simplify(inlines: Content, node: AbstractNode, context: ReadContext): Inline[] {
  const inner = (content: Content): Inline[] => simplify(content, node, context);
  const apart = (content: Content): Content => collapseSpaces(inner(content));
  return inlines.flatMap((inline): Inline | Inline[] => {
    switch (inline.kind) {
      case 'styled':
      case 'link':
        return { ...inline, children: inner(inline.children) };
      case 'anchor':
        context.ids.add(inline.id);
        return inline;
      case 'image':
        noteImage(inline.attributes, node, context);
        return inline;
      case 'icon':
        return { kind: 'text', text: `[${inline.alt}]` };
      case 'footnote-mark':
        // It comes along where a cross-reference copies a title.
        return [];
      case 'footnote':
        if (inline.children.length > 0 && !context.footnotes.has(inline.name))
          context.footnotes.set(inline.name, apart(inline.children));
        return { ...inline, children: [] };
      case 'index-term': {
        const tidy = (terms: readonly Content[]): Content[] =>
          terms.map(apart).filter((term) => textOf(term));
        const term = {
          ...inline,
          levels: tidy(inline.levels),
          see: tidy(inline.see),
          seeAlso: tidy(inline.seeAlso),
        };
        if (term.levels.length > 0) context.terms.push(term);
        return term.levels.length > 0 ? term : [];
      }
      case 'element': {
        if (inline.needsBrowser)
          warn(context, node, {
            problem: `${context.output} shows only the text of the HTML element <${inline.name}>.`,
            advice: 'Write it in AsciiDoc, or put it in ifdef::backend-html5[].',
          });
        const edge: Inline = { kind: 'text', text: inline.display === 'block' ? BLOCK_EDGE : ' ' };
        return inline.display === 'inline' ? inner(inline.children) : [edge, ...inner(inline.children), edge];
      }
      default:
        return inline;
    }
  });
}

export function noteImage(
  { src = '', macro }: Readonly<Record<string, string | undefined>>,
  node: AbstractNode,
  { imageUses, loaded }: ReadContext,
): void {
  if (!imageUses.has(src)) imageUses.set(src, { place: loaded.placeOf(node), isMacro: macro !== undefined });
}

/** Stands for the start or end of a raw HTML block. It breaks the line, unless a line has just begun. */
const BLOCK_EDGE = '\u2029';

/** A space or a line break is held back until something visible follows it, so that none is left at the end. */
function collapseSpaces(content: Content): Content {
  let isAtLineStart = true;
  let pending: Inline[] = [];
  const visible = (inline: Inline): Inline[] => {
    const result = [...pending, inline];
    pending = [];
    isAtLineStart = false;
    return result;
  };
  const breakLine = (): Inline[] => {
    pending = [...pending.filter(({ kind }) => kind === 'line-break'), { kind: 'line-break' }];
    isAtLineStart = true;
    return [];
  };

  function collapseText(text: string, styles: readonly InlineStyle[]): Inline[] {
    if (text === BLOCK_EDGE) return isAtLineStart ? [] : breakLine();
    if (styles.includes('.pre-wrap')) {
      // The line end that follows a hard break is not a second one.
      const lines = (isAtLineStart ? text.replace(/^\n/, '') : text).replaceAll('\t', '    ').split(/(\n)/);
      const kept = (line: string): string => line.replace(/^ | (?= )/g, '\u00a0');
      return lines.flatMap((line) => {
        if (line === '\n') return breakLine();
        return line === '' ? [] : visible({ kind: 'text', text: kept(line) });
      });
    }
    const collapsed = text.replace(/[ \t\r\n]+/g, ' ');
    const words = collapsed.replace(/^ | $/g, '');
    const holdSpace = (): void => {
      if (!isAtLineStart) pending = [{ kind: 'text', text: ' ' }];
    };
    if (collapsed.startsWith(' ')) holdSpace();
    if (words === '') return [];
    const result = visible({
      kind: 'text',
      text: styles.includes('.nowrap') ? words.replaceAll(' ', '\u00a0') : words,
    });
    if (collapsed.endsWith(' ')) holdSpace();
    return result;
  }

  function collapse(inlines: Content, styles: readonly InlineStyle[]): Inline[] {
    return inlines.flatMap((inline): Inline[] => {
      if (inline.kind === 'text') return collapseText(inline.text, styles);
      if (inline.kind === 'line-break') return breakLine();
      const isUnseen = inline.kind === 'anchor' || inline.kind === 'index-term';
      if (!isUnseen && inline.kind !== 'styled' && inline.kind !== 'link') return visible(inline);
      // What is held back belongs before the markup, and not inside it.
      const before = pending;
      pending = [];
      isAtLineStart ||= before.length > 0;
      if (isUnseen) return [...before, inline];
      const inner = inline.kind === 'styled' ? [...styles, ...inline.styles] : styles;
      return [...before, { ...inline, children: collapse(inline.children, inner) }];
    });
  }
  return collapse(content, []);
}

/** A piece of a code block's content, with the way to put its markup back around a part of it. */
interface Leaf {
  readonly text: string;
  readonly inline: Inline;
  wrap(inline: Inline): Inline;
}

/** The highlighted lines of a listing or a literal block. */
export function readCode(html: string, node: AbstractBlock, context: ReadContext): CodeLine[] {
  context.markup.push(`<pre>${html}</pre>`);
  const content = simplify(parseInline(html, true, context.figures), node, context);
  const tabSize = Math.min(Math.max(integerOf(node.document, 'tabsize') || 4, 1), 16);
  const { lines } = context.highlighter.layOut(
    node,
    leavesOf(content, (inline) => inline),
  );
  return lines.map(({ number, highlighted, runs }) => {
    let column = 0;
    const withoutTabs = (text: string): string =>
      text.replace(/[^\t]+|\t/g, (part) => {
        const expanded = part === '\t' ? ' '.repeat(tabSize - (column % tabSize)) : part;
        column += expanded.length;
        return expanded;
      });
    const parts = runs.map(({ text, piece, kind }) => {
      const inline: Inline =
        piece.inline.kind === 'text' ? { kind: 'text', text: withoutTabs(text) } : piece.inline;
      return piece.wrap(kind ? { kind: 'styled', styles: [`.token-${kind}`], children: [inline] } : inline);
    });
    return { number, isHighlighted: highlighted, content: parts };
  });
}

function leavesOf(content: Content, wrap: Leaf['wrap']): Leaf[] {
  return content.flatMap((inline): Leaf[] => {
    if (inline.kind === 'styled' || inline.kind === 'link')
      return leavesOf(inline.children, (child) => wrap({ ...inline, children: [child] }));
    // A hard break in code stands before a line end anyway.
    if (inline.kind === 'line-break') return [];
    return [{ text: inline.kind === 'text' ? inline.text : '', inline, wrap }];
  });
}

/** The same content for a second place, such as the contents: without anchors, footnotes, index terms and links. */
export function copyOf(content: Content): Inline[] {
  return content.flatMap((inline): Inline[] => {
    if (inline.kind === 'styled') return [{ ...inline, children: copyOf(inline.children) }];
    if (inline.kind === 'link') return copyOf(inline.children);
    if (inline.kind === 'line-break') return [{ kind: 'text', text: ' ' }];
    if (inline.kind === 'image') return [{ kind: 'text', text: inline.attributes.alt ?? '' }];
    return inline.kind === 'text' || inline.kind === 'formula' ? [inline] : [];
  });
}
