import type { Block, Box, CodeLine, Content, Definition, List } from '../document/model.js';
import { numeralOf } from '../numerals.js';
import { wrap } from '../plain/wrap.js';
import { anchorFor, environment, type TexContext, withLateFootnotes } from './context.js';
import { escapeText, guardStart } from './escape.js';
import { displayFormula } from './formulas.js';
import { writeCaption, writeHeading, writeSection } from './headings.js';
import { writeInline } from './inline.js';
import { writeTable } from './tables.js';

const LINE_LENGTH = 100;
/** TeX allows only 255 groups within each other, and the margin would leave no room long before that. */
const MAX_DEPTH = 12;
const ALIGNMENTS = { left: 'flushleft', center: 'center', right: 'flushright' } as const;
/** What the preamble makes `enumerate` count with at each depth. They are AsciiDoc's defaults. */
const NUMBERINGS = ['arabic', 'loweralpha', 'lowerroman', 'upperalpha'];
const BOXES = {
  example: 'example',
  sidebar: 'sidebar',
  quote: 'quote',
  abstract: 'quote',
  admonition: 'admonition',
};

export function writeBlocks(blocks: readonly Block[], context: TexContext): string {
  return blocks
    .map((block) => writeBlock(block, context))
    .filter(Boolean)
    .join('\n\n');
}

function writeBlock(block: Block, context: TexContext): string {
  if (block.kind === 'section') return writeSection(block, context);
  if (block.kind === 'heading') return writeHeading(block, context);
  if (block.kind === 'table') return writeTable(block, context, writeBlocks);
  if (block.kind === 'image') return writeFigure(block, context);
  const anchor = anchorFor(block.id, context.state);
  const title =
    block.caption &&
    `\\blocktitle{${escapeText(block.caption.label)}${writeInline(block.caption.title, context)}}`;
  if (block.kind === 'box') return [anchor, writeBox(block, title, context)].filter(Boolean).join('\n');
  const body = writeBody(block, context);
  const aligned = block.align ? environment(ALIGNMENTS[block.align], guardStart(body)) : body;
  return anchor + [title, aligned].filter(Boolean).join('\n');
}

function writeBody(block: Block, context: TexContext): string {
  switch (block.kind) {
    case 'paragraph':
      return writeParagraph(block.content, context);
    case 'code':
      return writeCode(block.lines, context);
    case 'list':
      return writeList(block, context);
    case 'definitions':
      return writeDefinitions(block.items, context);
    case 'display-formula':
      return displayFormula(block.formula);
    case 'contents':
      return context.depth > 0 || context.cellWidth ? '' : '\\tableofcontents';
    case 'index':
      return '\\printindex';
    case 'rule':
      return '\\thematicbreak';
    case 'page-break':
      return context.cellWidth ? '' : '\\newpage';
    default:
      return '';
  }
}

function writeParagraph(content: Content, context: TexContext): string {
  const lines = writeInline(content, context)
    .split('\n')
    .flatMap((line) => wrap(line.split(/(?<=[^\\] )/), LINE_LENGTH, ({ length }) => length))
    .filter((line) => line.trim() !== '');
  // A line break needs a paragraph that has begun.
  return (
    (/^(?:\\\w+\{[^{}]*\}|\\phantomsection)*\\newline/.test(lines[0] ?? '') ? '\\leavevmode' : '') +
    lines.join('\n')
  );
}

/** Within a table the lines may be a command's argument, where an environment cannot change how they are read. */
function writeCode(lines: readonly CodeLine[], context: TexContext): string {
  const codeSpaces = context.cellWidth ? 'escaped' : 'typed';
  return withLateFootnotes(context, (inner) => {
    const written = lines.map(({ number, isHighlighted, content }) => {
      const tex =
        (number === undefined ? '' : `\\linenumber{${number}}`) +
        writeInline(content, { ...inner, codeSpaces });
      if (codeSpaces === 'typed') return (isHighlighted ? '\\highlighted{}' : '') + tex;
      return `\\codeline${isHighlighted ? '[highlight]' : ''}{${tex}}`;
    });
    return environment(codeSpaces === 'typed' ? 'code' : 'codelines', written.join('\n'));
  });
}

function writeFigure(block: Block & { kind: 'image' }, context: TexContext): string {
  const alignment = { left: '\\raggedright', center: '\\centering', right: '\\raggedleft' }[
    block.align ?? 'left'
  ];
  return withLateFootnotes(context, (inner) => {
    const anchor = block.caption ? '' : anchorFor(block.id, context.state);
    const image = anchor + writeInline([block.image], inner);
    const caption = block.caption ? [writeCaption(block, 'figure', inner).tex] : [];
    return environment('illustration', [alignment, image, ...caption].join('\n'));
  });
}

function deeper(context: TexContext): TexContext {
  return { ...context, depth: context.depth + 1 };
}

function writeBox(box: Box, title: string | undefined, context: TexContext): string {
  const isPlain = box.variant === 'open' || context.depth >= MAX_DEPTH;
  const label = box.label && writeInline(box.label, context);
  const blocks = writeBlocks(box.blocks, isPlain ? context : deeper(context));
  const attribution = box.attribution && `\\attribution{${writeInline(box.attribution, context)}}`;
  const join = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join('\n\n');
  if (isPlain) return join(label, title, blocks, attribution);
  // An example's title stands above it, and any other within it.
  const isAbove = box.variant === 'example';
  const body = join(isAbove ? undefined : title, blocks, attribution) || '\\leavevmode';
  const argument = label === undefined ? '' : `{${label}}`;
  return [isAbove ? title : '', environment(BOXES[box.variant], guardStart(body), argument)]
    .filter(Boolean)
    .join('\n');
}

/** What follows `\item`. The label needs a line of text to stand beside. */
function writeItemBody(blocks: readonly Block[], context: TexContext): string {
  const body = guardStart(writeBlocks(blocks, context));
  return blocks[0]?.kind === 'paragraph' ? body : `\\leavevmode\n${body}`.trimEnd();
}

function writeList(list: List, context: TexContext): string {
  const { marker, numbering, start, step, items } = list;
  if (items.length === 0) return '';
  const isItemize = marker === 'bullet' && context.itemizeDepth < 4;
  const isEnumerate = marker === 'number' && context.enumerateDepth < 4;
  const isCounted =
    isEnumerate && numbering === NUMBERINGS[context.enumerateDepth] && step === 1 && start > 0;
  const inner = {
    ...deeper(context),
    itemizeDepth: context.itemizeDepth + Number(isItemize),
    enumerateDepth: context.enumerateDepth + Number(isEnumerate),
  };
  const labelOf = (number: number, isChecked: boolean | undefined): string | undefined => {
    if (isChecked !== undefined) return isChecked ? '$\\boxtimes$' : '$\\square$';
    if (marker === 'callout') return `\\callout{${number}}`;
    if (marker === 'bullet') return isItemize ? undefined : '\\textbullet';
    if (marker === 'none') return undefined;
    // LaTeX has no letter for a 27th item.
    const isAutomatic = isCounted && (number <= 26 || !numbering.includes('alpha'));
    return isAutomatic ? undefined : `${escapeText(numeralOf(number, numbering))}.`;
  };
  const written = items.map(({ isChecked, blocks }, index) => {
    const label = labelOf(start + step * index, isChecked);
    const body = writeItemBody(blocks, inner);
    if (context.depth >= MAX_DEPTH) return `${label ?? ''}{} ${body}\n`;
    return `\\item${label === undefined ? '' : `[{${label}}]`} ${body}`;
  });
  if (context.depth >= MAX_DEPTH) return written.join('\n');
  if (isCounted && start !== 1)
    written.unshift(`\\setcounter{enum${numeralOf(inner.enumerateDepth, 'roman')}}{${start - 1}}`);
  return environment(isItemize ? 'itemize' : isEnumerate ? 'enumerate' : 'plainlist', written.join('\n'));
}

/** LaTeX's `description` cannot break a long term, and loses a footnote in one. */
function writeDefinitions(items: readonly Definition[], context: TexContext): string {
  const isFlat = context.depth >= MAX_DEPTH;
  const written = items.map(({ terms, blocks }) => {
    const heads = terms.map((term) => `\\${isFlat ? 'blocktitle' : 'term'}{${writeInline(term, context)}}`);
    return [...heads, writeBlocks(blocks, deeper(context))].filter(Boolean).join('\n');
  });
  return isFlat || items.length === 0
    ? written.join('\n\n')
    : environment('definitions', written.join('\n\n'));
}
