import { type PlainBlock, type Run, textOf } from '../plain/blocks.js';
import { widthOf, wrap } from '../plain/wrap.js';
import { tableLines } from './table.js';

const INDENT = '    ';
const UNDERLINES = '#=-~^+';

/** Chinese and Japanese have no spaces, and break between any two letters. */
const WORD =
  /[^ ]*?(?:[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}][\p{Pe}\p{Pf}\p{Po}ー]* ?| |$)/gu;

/** Blocks as lines of at most `width` columns. Only code, a long word or a crowded table runs over. */
export function linesOf(blocks: readonly PlainBlock[], width: number): string[] {
  return blocks.flatMap((block, index) => {
    const before = blocks[index - 1];
    const lines = blockLines(block, Math.max(width, 1));
    // A list stays tight while its items are single paragraphs, or lead straight to another list.
    const isTight = block.kind === 'item' && !block.startsList && before?.kind === 'item' && isBrief(before);
    return before && !isTight ? ['', ...lines] : lines;
  });
}

function isBrief({ blocks }: { readonly blocks: readonly PlainBlock[] }): boolean {
  return blocks.slice(1).every((block) => block.kind === 'item' && isBrief(block));
}

function blockLines(block: PlainBlock, width: number): string[] {
  switch (block.kind) {
    case 'heading': {
      const lines = filled(block.runs, width);
      return [...lines, (UNDERLINES[block.level] ?? '').repeat(Math.max(...lines.map(widthOf)))];
    }
    case 'paragraph':
      return filled(block.runs, width);
    case 'code':
      return block.text.split('\n').map((line) => INDENT + line.replaceAll('\t', INDENT));
    case 'item': {
      const lead = `${block.marker || ' '} `;
      const room = width - widthOf(lead);
      const head = linesOf(block.blocks.slice(0, 1), room);
      const gap = isBrief(block) ? [] : [''];
      const [first = '', ...rest] = [...head, ...gap, ...linesOf(block.blocks.slice(1), room)];
      return [lead + first, ...rest.map((line) => ' '.repeat(widthOf(lead)) + line)];
    }
    case 'indented': {
      const label = block.runs.length > 0 ? filled(block.runs, width) : [];
      return [...label, ...linesOf(block.blocks, width - INDENT.length).map((line) => INDENT + line)];
    }
    case 'table':
      return tableLines(block, width, linesOf);
  }
}

function filled(runs: readonly Run[], width: number): string[] {
  return textOf(runs)
    .split('\n')
    .flatMap((line) => wrap(line.match(WORD)?.filter(Boolean) ?? [], width));
}
