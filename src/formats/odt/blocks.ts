import type { Block, Box, CodeLine, SectionHeading } from '../document/model.js';
import { xmlText } from '../html/xml.js';
import { indentBy, type OdtContext, paragraph, paragraphStyle } from './context.js';
import { bookmarkOf, labelOf, writeContents, writeIndex } from './indexes.js';
import { span, writeInline, writeText } from './inline.js';
import { writeList } from './lists.js';
import { writeFramed, writeTable } from './tables.js';
import { points, tag } from './xml.js';

const NEW_PAGE = { 'fo:break-before': 'page' };
const INDENT = 24;

export function writeBlocks(blocks: readonly Block[], context: OdtContext): string {
  return blocks.map((block) => writeBlock(block, context)).join('');
}

function writeBlock(block: Block, outer: OdtContext): string {
  if (block.kind === 'section') return writeSection(block, outer);
  const context = block.align && block.kind !== 'table' ? { ...outer, align: block.align } : outer;
  const bookmark = context.state.bookmark(block.id);
  const title = block.caption && xmlText(block.caption.label) + writeInline(block.caption.title, context);
  let xml: string;
  if (block.kind === 'image') {
    const image = paragraph(
      'Figure',
      writeInline([block.image], context),
      context,
      title ? { 'fo:keep-with-next': 'always' } : {},
    );
    xml = image + (title ? paragraph('Caption', title, context) : '');
  } else if (block.kind === 'box') {
    xml = writeBox(block, title, context);
  } else {
    xml = (title ? paragraph('Block Title', title, context) : '') + writeBody(block, context);
  }
  return withBookmark(xml, bookmark, context);
}

/** A bookmark must lie within a paragraph, so it goes into the block's first. */
function withBookmark(xml: string, bookmark: string, context: OdtContext): string {
  if (!bookmark) return xml;
  const start = /<text:p\b[^>]*?(\/?)>/.exec(xml);
  if (!start) return paragraph(context.textStyle, bookmark, context) + xml;
  const opened = start[1] ? `${start[0].slice(0, -2)}>${bookmark}</text:p>` : start[0] + bookmark;
  return xml.slice(0, start.index) + opened + xml.slice(start.index + start[0].length);
}

function writeBody(block: Block, context: OdtContext): string {
  switch (block.kind) {
    case 'heading': {
      // A style of its own level would put it into the outline.
      const size = { 'fo:font-size': `${[170, 150, 130, 115][block.level] ?? 100}%` };
      const style = context.state.automaticStyle(
        'style:style',
        { 'style:family': 'text' },
        tag('style:text-properties', size),
      );
      return paragraph('Heading', span(style, writeInline(block.title, context)), context);
    }
    case 'paragraph':
      return block.content.length > 0
        ? paragraph(context.textStyle, writeInline(block.content, context), context)
        : '';
    case 'code':
      return writeCode(block.lines, context);
    case 'list':
      return writeList(block, context, writeBlocks);
    case 'definitions':
      return block.items
        .map(({ terms, blocks }) => {
          const heads = terms.map((term) => paragraph('List Heading', writeInline(term, context), context));
          return heads.join('') + writeBlocks(blocks, indentBy(context, INDENT));
        })
        .join('');
    case 'table':
      return writeTable(block, context, writeBlocks);
    case 'display-formula':
      return paragraph('Formula', writeInline([block.formula], context), context);
    case 'contents':
      if (context.isInTable) return '';
      return writeContents(block.title, block.levels, context) + paragraph('Standard', '', context);
    case 'index':
      return writeIndex(context);
    case 'rule':
      return paragraph('Horizontal Line', '', context);
    case 'page-break':
      return context.isInTable ? '' : paragraph('Standard', '', context, { 'fo:break-after': 'page' });
    default:
      return '';
  }
}

/** The number is part of the text, so that it is the same as in the other formats in every word processor. */
function writeSection(section: Block & SectionHeading, context: OdtContext): string {
  const { document } = context.state;
  const level = section.level + context.state.outlineShift;
  const style = paragraphStyle(
    `Heading ${Math.min(level, 7)}`,
    context,
    document.isBook && section.level <= 1 ? NEW_PAGE : {},
  );
  const content =
    context.state.bookmark(bookmarkOf(section, document)) +
    labelOf(section) +
    writeInline(section.title, context);
  return `${tag('text:h', { 'text:style-name': style, 'text:outline-level': level }, content)}\n`;
}

function writeCode(lines: readonly CodeLine[], context: OdtContext): string {
  const digits = String(lines.at(-1)?.number ?? '').length;
  const written = lines.map(({ number, isHighlighted, content }) => {
    const start =
      number === undefined
        ? ''
        : span('Line numbering', writeText(`${String(number).padStart(digits)}  `, true));
    const text = writeInline(content, { ...context, isInCode: true });
    return start + (isHighlighted ? span('Highlighted Line', text) : text);
  });
  // In a list, the frame would otherwise start below the marker.
  const margin =
    context.listDepth > 0 ? { 'fo:margin-left': points(context.indent), 'fo:text-indent': '0pt' } : {};
  return paragraph(
    'Preformatted Text',
    written.join('<text:line-break/>'),
    { ...context, align: undefined },
    margin,
  );
}

function writeBox(box: Box, title: string | undefined, context: OdtContext): string {
  const heading = (inner: OdtContext): string => (title ? paragraph('Block Title', title, inner) : '');
  const { variant, label, attribution, blocks } = box;
  if (variant === 'open') return heading(context) + writeBlocks(blocks, context);
  if (variant === 'quote' || variant === 'abstract') {
    const inner = { ...indentBy(context, INDENT), textStyle: 'Quotations' };
    const text = heading(inner) + writeBlocks(blocks, inner);
    return attribution
      ? text + paragraph('Attribution', `— ${writeInline(attribution, inner)}`, inner)
      : text;
  }
  // An example's title stands above it, and any other within it.
  if (variant === 'example')
    return heading(context) + writeFramed(variant, (inner) => writeBlocks(blocks, inner), context);
  return writeFramed(
    variant,
    (inner) =>
      (label ? paragraph('Admonition Label', writeInline(label, inner), inner) : '') +
      heading(inner) +
      writeBlocks(blocks, inner),
    context,
  );
}
