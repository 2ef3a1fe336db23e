import { type PlainBlock, type Run, textOf } from '../plain/blocks.js';
import { widthOf } from '../plain/wrap.js';
import { escaped, guarded, quoted, textLines } from './escape.js';
import { asList, fitsTbl, tbl } from './table.js';

// Asciidoctor's own man pages lose some elements' words and draw warnings from mandoc. These use only the
// macros that every man(7) has.

export function roffLines(blocks: readonly PlainBlock[]): string[] {
  const lines = blocks.flatMap((block) => {
    if (block.kind !== 'heading') return blockLines(block);
    const title = textOf(block.runs);
    return [block.level <= 1 ? `.SH ${quoted(title.toUpperCase())}` : `.SS ${quoted(title)}`];
  });
  // A heading starts a paragraph by itself.
  return lines.filter((line, index) => line !== '.PP' || !/^\.S[HS] /.test(lines[index - 1] ?? ''));
}

function blockLines(block: PlainBlock): string[] {
  switch (block.kind) {
    case 'heading':
      return ['.PP', ...filled(block.runs.map((run) => ({ ...run, bold: true })))];
    case 'paragraph':
      return ['.PP', ...filled(block.runs)];
    case 'code': {
      const code = block.text.split('\n').map((line) => guarded(escaped(line).trimEnd()));
      return ['.RS 4', '.PP', '.nf', ...code, '.fi', '.RE'];
    }
    case 'item': {
      if (!block.marker) return block.blocks.flatMap(blockLines);
      const indent = widthOf(block.marker) + 2;
      const marker = block.marker === '•' ? '\\(bu' : quoted(block.marker);
      return hanging([`.IP ${marker} ${indent}`], block.blocks, indent);
    }
    case 'indented': {
      if (block.runs.length === 0) return inset(block.blocks, 4);
      const label = block.runs.map((run) => (run.text === '\n' ? { text: ', ' } : run));
      // The tag of .TP is one line of input; \c joins several.
      return hanging(['.TP 4', filled(label).join(' \\c\n')], block.blocks, 4);
    }
    case 'table':
      return fitsTbl(block) ? ['.PP', ...tbl(block)] : asList(block).flatMap(blockLines);
  }
}

function filled(runs: readonly Run[]): string[] {
  return textLines(runs).flatMap((lines, index) => (index > 0 ? ['.br', ...lines] : lines));
}

/** The first paragraph goes beside or below the tag, and the other blocks line up with it. */
function hanging(tag: readonly string[], blocks: readonly PlainBlock[], indent: number): string[] {
  const [first, ...rest] = blocks;
  return first?.kind === 'paragraph'
    ? [...tag, ...filled(first.runs), ...inset(rest, indent)]
    : [...tag, '\\&', ...inset(blocks, indent)];
}

function inset(blocks: readonly PlainBlock[], indent: number): string[] {
  return blocks.length > 0 ? [`.RS ${indent}`, ...blocks.flatMap(blockLines), '.RE'] : [];
}
